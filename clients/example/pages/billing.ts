// The billing page, which needs nothing but the summary, and the page that shows what a change costs.

import type {
  BillingAction,
  BillingPayment,
  BillingSubscription,
  BillingSummary,
  ChangePreview,
  OpenInvoice,
} from "paidup";
import type { Choice } from "../billing.ts";
import { hidden, type Html, html, page } from "./html.ts";
import { day, money, planName } from "./words.ts";

export function billing({ plan, subscription, payments, open_invoices, actions }: BillingSummary): Response {
  const none = html`<p>You have no subscription. <a href="/pricing">See the plans</a>.`;
  return page(
    "Billing",
    html`<p>Plan: <strong>${planName(plan)}</strong>
      ${subscription ? details(subscription, actions) : none}
      ${open_invoices.map(owed)}
      ${payments.length > 0 && invoices(payments)}`,
  );
}

function details(subscription: BillingSubscription, actions: BillingAction[]): Html {
  const { id, status, plan, quantity, interval, keeps, cancels_at } = subscription;
  const hasPaidTime = status === "active" || status === "trialing";
  const button = (action: BillingAction, label: string, note = ""): Html | false =>
    actions.includes(action) &&
    html`<form method="post" action="/billing/${action}">
      ${hidden({ subscription_id: id })} <button>${label}</button> <small>${note}</small>
    </form>`;
  const kept = planName(keeps?.plan, keeps?.quantity);
  const wayBack =
    keeps &&
    actions.includes("change") &&
    html`<form action="/billing/change">
      ${hidden({ plan: keeps.plan, interval, quantity: keeps.quantity })}
      <button>Stay on ${kept}</button>
    </form>`;
  return html`<h2>Subscription</h2>
    <p>${planName(plan, quantity)}, billed by the ${interval}. <strong>${state(subscription)}</strong>
    ${keeps && html`<p class="news">Your downgrade is waiting. You keep ${kept} until ${day(keeps.until)}.`}
    ${wayBack}
    ${actions.includes("change") && html`<p><a href="/pricing?interval=${interval}">Change plan or seats</a>`}
    ${button("undo", cancels_at ? "Don't cancel" : "Don't pause")}
    ${button("resume", "Resume and pay", "This starts a new period, and charges your card now.")}
    ${button("payment-method", "Update card", status === "past_due" ? "This also pays what is overdue." : "")}
    ${button("pause", "Pause subscription", "It pauses when this period ends.")}
    ${button("cancel", "Cancel subscription", hasPaidTime ? "It ends when this period does." : "It ends now.")}`;
}

function state(it: BillingSubscription): string {
  if (it.status === "past_due" && it.collection_mode === "manual") return "An invoice is overdue.";
  if (it.status === "past_due") return "Your last payment failed.";
  if (it.status === "paused") return it.resumes_at ? `It is paused until ${day(it.resumes_at)}.` : "It is paused.";
  if (it.cancels_at) return `It ends on ${day(it.cancels_at)}.`;
  if (it.pauses_at) return `It pauses on ${day(it.pauses_at)}.`;
  if (it.trial_ends_at) return `Your trial ends on ${day(it.trial_ends_at)}.`;
  return it.renews_at ? `It renews on ${day(it.renews_at)}.` : "";
}

function owed({ transaction_id, number, total, currency_code, due_at }: OpenInvoice): Html {
  const link = `/billing/invoice?${new URLSearchParams({ transaction_id })}`;
  return html`<p class="news"><a href="${link}">Invoice ${number}</a> is not paid yet.
    ${total && currency_code && due_at && `${money(total, currency_code)} falls due on ${day(due_at)}.`}`;
}

function invoices(payments: BillingPayment[]): Html {
  // An invoice's own link soon expires, so the app fetches it when it is followed.
  const rows = payments.map(
    (it) => html`<tr>
      <td>${day(it.paid_at)}
      <td>${money(it.total, it.currency_code)}
      <td>${it.refunded ? "Refunded" : it.refund_pending ? "Refund pending" : "Paid"}
      <td><a href="/billing/invoice?${new URLSearchParams({ transaction_id: it.transaction_id })}">Invoice</a>`,
  );
  return html`<h2>Payments</h2><table><tr><th>Date<th>Amount<th>Status<th>Invoice${rows}</table>`;
}

export function review(choice: Choice, subscriptionId: string, preview: ChangePreview): Response {
  const { due_now, credit, next_total, next_billed_at, currency_code, effective } = preview;
  const amount = (it: string): string => money(it, currency_code);
  const next = next_total && next_billed_at && `${amount(next_total)} on ${day(next_billed_at)}`;
  return page(
    "Review your change",
    html`<p><strong>${planName(choice.plan, choice.quantity)}</strong>, billed by the ${choice.interval}.
        ${effective === "now" ? "It starts now." : "You keep what you have paid for until this period ends."}
      <table>
        <tr><th>Due now<td>${amount(due_now)}
        ${Number(credit) > 0 && html`<tr><th>Credit toward later bills<td>${amount(credit)}`}
        ${next && html`<tr><th>Next bill, before any credit<td>${next}`}
      </table>
      <form method="post" action="/billing/change">
        ${hidden({ ...choice, subscription_id: subscriptionId, expected_due_now: due_now })}
        <button class="main">${Number(due_now) > 0 ? `Pay ${amount(due_now)}` : "Confirm"}</button>
        <a href="/billing">Change nothing</a>
      </form>`,
  );
}
