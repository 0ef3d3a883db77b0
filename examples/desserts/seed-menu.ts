import { randomUUID } from 'node:crypto';
import { createBakeryClient, type BakeryClient } from '../../generated/index.js';

/** Name, picture and description, in the order of the menu. */
const MENU = [
  [
    'Black Forest cake',
    'cake',
    'Dark sponge, sour cherries, and more kirsch than is strictly wise.',
  ],
  [
    'Berry pavlova',
    'pavlova',
    'Crisp outside and marshmallow within, under cream and summer berries.',
  ],
  ['Tarte Tatin', 'tart', 'Apples cooked slowly in caramel, with one brave flip at the end.'],
  ['Macarons', 'macarons', 'Raspberry, pistachio and lemon, each gone in two careful bites.'],
  ['Crème caramel', 'flan', 'A cool vanilla custard that wobbles in a pool of burnt sugar.'],
  ['Chocolate éclair', 'eclair', 'Choux pastry, filled this morning and glazed to a shine.'],
  [
    'Three-scoop sundae',
    'sundae',
    'Pistachio, vanilla and dark chocolate, with a wafer to fight over.',
  ],
  ['Daifuku mochi', 'mochi', 'Pillows of pounded rice around a sweet red bean heart.'],
  ['Blueberry cheesecake', 'cheesecake', 'Baked low and slow on a ginger biscuit base.'],
  [
    'Strawberry doughnut',
    'doughnut',
    'Raised overnight, fried at dawn, and sprinkled without restraint.',
  ],
  ['Lemon cupcake', 'cupcake', 'Sharp curd hidden under a swirl of buttercream.'],
  ['Buttermilk pancakes', 'pancakes', 'Four high, with salted butter and dark maple syrup.'],
] as const;

const REVIEWS = [
  [5, 'I meant to share it. I did not share it.'],
  [4, 'Beautifully made, and not too sweet. Better still with a strong coffee.'],
  [5, 'Just as good the next morning, which I can now confirm.'],
  [3, 'Very pretty, but I wanted a little more of everything.'],
  [4, 'Worth crossing town for, even in the rain.'],
] as const;

async function signUp(url: string, name: string): Promise<BakeryClient> {
  const input = { name, email: `${randomUUID()}@example.com`, password: randomUUID() };
  const { token } = (await createBakeryClient({ url }).signUp({ input })).signUp;
  return createBakeryClient({ url, auth: { getToken: () => token } });
}

/** Fills an empty bakery through its API, so that the app has something to show. */
export async function seedMenu(url: string): Promise<void> {
  const { desserts } = await createBakeryClient({ url }).getDesserts({ page: 1, size: 1 });
  if (desserts.total > 0) return;
  const baker = await signUp(url, 'The baker');
  const tasters = await Promise.all(
    ['Sweet Tooth', 'Second Helping', 'Crumb Critic'].map((name) => signUp(url, name)),
  );
  for (const [place, [name, picture, description]] of [...MENU.entries()].reverse()) {
    const input = { name, description, imageUrl: `/pictures/${picture}.svg` };
    const { id: dessertId } = (await baker.createDessert({ input })).createDessert;
    for (const [index, [rating, text]] of REVIEWS.slice(
      place % 4,
      (place % 4) + 3 - (place % 3),
    ).entries()) {
      await tasters[index]?.createReview({ dessertId, input: { rating, text } });
    }
  }
}
