import { expect, test } from 'vitest';
import { accountRules } from '../../../scripts/lib/detect/rules/accounts.ts';
import { personalIdRules } from '../../../scripts/lib/detect/rules/personal-ids.ts';
import { phoneRule } from '../../../scripts/lib/detect/rules/phones.ts';
import { placeRules } from '../../../scripts/lib/detect/rules/places.ts';
import { finderFor } from './matching.ts';

const find = finderFor([phoneRule, ...accountRules, ...personalIdRules, ...placeRules]);

/** Numbers with a checksum are completed here, so that none sits in the repository. */
function withLuhnDigit(start: string) {
  const doubled = [...start].reverse().map((digit, at) => Number(digit) * (at % 2 ? 1 : 2));
  const sum = [...doubled.join('')].reduce((total, digit) => total + Number(digit), 0);
  return `${start}${(10 - (sum % 10)) % 10}`;
}
const iban = (account: string) => `DE${String(98n - (BigInt(`${account}131400`) % 97n)).padStart(2, '0')}${account}`;
function residentId(start: string) {
  const sum = [...start].reduce((total, digit, at) => total + Number(digit) * (2 ** (17 - at) % 11), 0);
  return start + '0123456789X'[(12 - (sum % 11)) % 11];
}
const inFours = (text: string) => text.replace(/.{4}(?!$)/g, '$& ');
const card = withLuhnDigit('453907162849305');
const account = iban('999604178302759146');

test.each([
  ['Ring §, after six.', '+44 20 8366 7142', 'sure'],
  ['§', '+1 (312) 847-1936', 'sure'],
  ['"to": "§"', '+4915738294016', 'likely'],
  ['phone: §', '+919830274165', 'sure'],
  ['Call me on §.', '312-847-1936', 'sure'],
  ['Desk: §', '(312) 847-1936', 'likely'],
  ['Mobile: §', '07812 493065', 'sure'],
  ['Telefon: §', '030 49183726', 'likely'],
  ['手机：§', '13947205816', 'likely'],
  ['연락처 §', '010-4827-1936', 'sure'],
  ['Pay with §.', inFours(card), 'sure'],
  ['card=§', card, 'sure'],
  ['Use § today', card, 'likely'],
  ['IBAN § BIC', inFours(account), 'sure'],
  ['§', account, 'sure'],
  ['SSN: §', '536-48-1972', 'sure'],
  ['Filed under §.', '536-48-1972', 'likely'],
  ['NI number §', 'JK 48 19 72 B', 'sure'],
  ['Passport no. §', 'K4819372', 'sure'],
  ['Aadhaar: §', '4819 3720 5816', 'sure'],
  ['Holder §', residentId('44999919870314482'), 'likely'],
  ['Holder §', `48193720${'TRWAGMYFPDXBNJZSQVHLCKE'[48193720 % 23]}`, 'likely'],
  ['Employee ID: §', 'E-48193', 'sure'],
  ['"employeeId": "§"', '730418', 'sure'],
  ['工号：§', '730418', 'sure'],
  ['Date of birth: §', '1987-03-14', 'likely'],
  ['Ship to §.', '4817 Wrenfield Avenue, Apt 3B, Tarnwick, OR 97405', 'sure'],
  ['Office: §', '27 André Road, Tarnwick, LS6 2QT', 'sure'],
  ['Office: §', '27 Wrenfield Road, Tarnwick, LS6 2QT', 'sure'],
  ['I live at §.', '27 Wrenfield Close', 'likely'],
  ['Büro: §', 'Zaunkönigstraße 27, 10965 Tarnwick', 'sure'],
  ['au §', '27 rue des Roitelets', 'likely'],
  ['地址：§', '杭州市西湖区鹪鹩路27号', 'sure'],
  ['home: §', '47.31942, 8.90273', 'likely'],
  ['"latitude": §', '47.31942', 'likely'],
])('%s (%#)', (form, value, certainty) => expect(find(form.replace('§', value))).toEqual({ [value]: certainty }));

test.each([
  'Call +1-202-555-0100 or +44 20 7946 0958.',
  'phone: +1234567890',
  'phone: 000-000-0000',
  'Support: call 1-800-847-1936',
  'Epoch 1718003917, offset +0530, 2024-03-14T09:41:07+02:00',
  'Each call took 48193720 ns.',
  'phone verified 2024-03-14',
  '+48193720581,added,in,a,diff',
  'location +48.5173-002.2594/',
  '--text: oklch(0.37 0.014 285)',
  'card: 4242 4242 4242 4242, 4111111111111111, 378282246310005',
  `card: ${card.slice(0, -1)}${(Number(card.at(-1)) + 1) % 10}`,
  `"id": ${card}`,
  `0.${card}`,
  'IBAN DE89 3704 0044 0532 0130 00',
  `${account.slice(0, -1)}0`,
  'SSN: 123-45-6789 or 000-48-1972',
  'Das ist ein 48193720 Byte großes Archiv.',
  'employee_id: 12345',
  'employee_id: 000001',
  'Employee ID: E-00027, SSN: 100-00-0127',
  '123 Main Street, Anytown, CA 90210',
  'Step 2 Google Drive and 3 Easy Way',
  'Via Webhook 2',
  'lat: 37.7749, lng: -122.4194',
  'weights 47.31942, 8.90273',
])('stays: %s', (text) => expect(find(text)).toEqual({}));
