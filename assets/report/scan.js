// Filters the scan report's cards, and saves the reader's choices as a file for `triage --from`.
const byId = (id) => document.getElementById(id);
const cards = [...document.querySelectorAll('.value')];
const noteOf = (card) => card.querySelector('input[type="text"]');
const choiceOf = (card) => card.querySelector('input:checked').value;
const NOTE_LABELS = { keep: 'Why it can stay (required)', mask: 'Your own replacement (optional)' };

/** The decided cards by value id. One value can have a card for each verdict, but it gets one decision. */
const decided = new Map();
let isSaved = true;

function applyFilters() {
  const verdicts = [...document.querySelectorAll('[name="verdict"]:checked')].map((box) => box.value);
  const category = byId('category').value;
  const query = byId('query').value.trim().toLowerCase();
  for (const card of cards) {
    const matches =
      verdicts.includes(card.dataset.verdict) &&
      (!category || card.dataset.category === category) &&
      (!query || card.querySelector('.evidence').textContent.toLowerCase().includes(query));
    card.hidden = !matches;
  }
  byId('shown').textContent = `${cards.filter((card) => !card.hidden).length} of ${cards.length} values`;
}

/** Lifts the filters if they hide a card that the reader is being sent to. */
function reveal(card) {
  if (!card.hidden) return;
  byId('query').value = '';
  byId('category').value = '';
  document.querySelector(`[name="verdict"][value="${card.dataset.verdict}"]`).checked = true;
  applyFilters();
}

function record(card, changed) {
  const choice = choiceOf(card);
  // A reason must never turn into a replacement.
  const note = changed.type === 'radio' ? '' : changed.value;
  for (const twin of cards.filter((other) => other.dataset.id === card.dataset.id)) {
    twin.querySelector(`input[value="${choice}"]`).checked = true;
    const input = noteOf(twin);
    if (input.value !== note) input.value = note;
    input.hidden = !choice;
    input.placeholder = NOTE_LABELS[choice] ?? '';
    input.setAttribute('aria-label', input.placeholder);
    input.setCustomValidity('');
  }
  if (choice) decided.set(card.dataset.id, card);
  else decided.delete(card.dataset.id);
  isSaved = decided.size === 0;
  byId('save-bar').hidden = isSaved;
  byId('save-status').textContent = `${decided.size} decided, not saved yet`;
}

function decisionOf(card) {
  const note = noteOf(card).value.trim();
  const { id } = card.dataset;
  return choiceOf(card) === 'keep' ? { keep: id, reason: note } : { mask: id, with: note || undefined };
}

function save() {
  const unexplained = [...decided.values()].find((card) => decisionOf(card).reason === '');
  if (unexplained) {
    reveal(unexplained);
    noteOf(unexplained).setCustomValidity('Every keep needs a reason.');
    noteOf(unexplained).reportValidity();
    return;
  }
  const file = JSON.stringify({ version: 1, decisions: [...decided.values()].map(decisionOf) }, null, 2);
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([`${file}\n`], { type: 'application/json' }));
  link.download = 'decisions.json';
  link.click();
  isSaved = true;
  byId('save-status').textContent = `${decided.size} saved to decisions.json`;
}

if (cards.length > 0) {
  document.body.classList.add('scripted');
  byId('filters').hidden = false;
  applyFilters();
  byId('save').addEventListener('click', save);
  document.addEventListener('input', ({ target }) => {
    const card = target.closest('.value');
    if (card) record(card, target);
    else applyFilters();
  });
  document.addEventListener('click', ({ target }) => {
    const clue = target.closest('.clue');
    if (clue) reveal(byId(clue.hash.slice(1)));
  });
  window.addEventListener('beforeunload', (event) => {
    if (!isSaved) event.preventDefault();
  });
}
