import { html, nothing } from 'lit-html'
import { keyed } from 'lit-html/directives/keyed.js'
import { ref } from 'lit-html/directives/ref.js'
import { studio } from '../model/studio'
import type { Markup } from './fields'

function showModal(dialog?: Element): void {
  queueMicrotask(() => dialog instanceof HTMLDialogElement && dialog.isConnected && dialog.showModal())
}

/** Cancel has the focus, so that Enter and Escape both keep the work. */
export function questionDialog(): Markup {
  if (!studio.question) return nothing
  const { text, items, yes, answer } = studio.question
  const dialog = html`<dialog role="alertdialog" aria-label=${text} ${ref(showModal)} @close=${() => answer(false)}>
    <p>${text}</p>
    <ul>
      ${items.map((item) => html`<li>${item}</li>`)}
    </ul>
    <div class="line end">
      <button autofocus @click=${() => answer(false)}>Cancel</button>
      <button class="danger" @click=${() => answer(true)}>${yes}</button>
    </div>
  </dialog>`
  return html`${keyed(studio.question, dialog)}`
}
