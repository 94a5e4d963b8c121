# Each target installs what it lacks. Tools and builds are kept in ~/.cache/paidup, or in PAIDUP_CACHE.
.PHONY: help run example dev test test-sandbox test-waffo lint e2e fmt site build dist bench fuzz
.NOTPARALLEL:

help: ## List these targets
	@awk -F ':.*## ' '/^[a-z0-9-]+:.*## / { printf "  make %-12s %s\n", $$1, $$2 }' Makefile

run: ## Build and serve; a demo until a provider is configured
	@scripts/run

example: ## Build, and serve the example app on the emulator
	@scripts/example

dev: ## Serve, and rebuild on every change
	@scripts/dev

test: ## Run the linters, the Rust tests on both databases, the clients', the emulator's and the browser tests
	@scripts/test

test-sandbox: ## Run the emulator's contract tests against a Paddle sandbox; set PADDLE_SANDBOX_API_KEY
	@scripts/test-sandbox

test-waffo: ## Test sync against a Waffo test store; set WAFFO_TEST_STORE_ID, _MERCHANT_ID and _PRIVATE_KEY
	@scripts/test-waffo

lint: ## Run only the linters
	@scripts/lint

e2e: ## Run only the browser tests; ARGS go to Playwright
	@scripts/e2e $(ARGS)

fmt: ## Format the code and regenerate style/console.css
	@scripts/fmt

site: ## Build only the console's WASM and CSS
	@scripts/site debug

build: ## Build the release binary, dist/paidup
	@scripts/build release

dist: ## Pack the release binary with its manual, and the clients
	@scripts/dist

bench: ## Measure the release binary on both databases; BENCH_ROWS=200000, BENCH_PARTS=main,large
	@scripts/bench/run

fuzz: ## Fuzz the signature headers, payload parsers and table reader; FUZZ_SECONDS=120 each
	@scripts/fuzz
