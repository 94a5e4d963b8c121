# shellcheck shell=bash
# Sets serve_arguments: the real thing once a provider is configured, and the demo until then.

provider_is_configured() {
  local names='PADDLE_WEBHOOK_SECRET|PADDLE_NOTIFICATION_WEBHOOK_SECRET|WAFFO_STORE_ID' settings
  # Keeping only plain ASCII drops byte-order marks, carriage returns and UTF-16's zeros.
  settings=$(env && if [[ -f .env ]]; then LC_ALL=C tr -cd '\11\12\40-\176' <.env; fi)
  grep -Eq "^[[:space:]]*(export[[:space:]]+)?($names)(_FILE)?[[:space:]]*=[[:space:]\"']*[^[:space:]\"'#]" <<<"$settings"
}

serve_arguments=(serve)
if ! provider_is_configured; then
  say "No provider is configured, so this will be the demo. For real deliveries, copy .env.example to .env and fill it in."
  serve_arguments+=(--demo)
fi
