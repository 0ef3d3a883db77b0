import { createBrowserRouter, RouterProvider } from 'react-router';
import { NotFoundPage } from '../../common/not-found-page.js';
import { renderApp } from '../../common/render-app.js';
import { AppProvider, openApp } from './app.js';
import { Layout } from './components/layout.js';
import { RETURN_PATH } from './openid/flow.js';
import { ReturnPage } from './openid/return-page.js';
import { AccountPage } from './pages/account-page.js';
import { DessertPage } from './pages/dessert-page.js';
import { EditDessertPage } from './pages/edit-dessert-page.js';
import { FavouritesPage } from './pages/favourites-page.js';
import { MenuPage } from './pages/menu-page.js';
import { NewDessertPage } from './pages/new-dessert-page.js';
import { OutboxPage } from './pages/outbox-page.js';

const router = createBrowserRouter([
  { path: RETURN_PATH, Component: ReturnPage },
  {
    Component: Layout,
    children: [
      { path: '/', Component: MenuPage },
      { path: '/favourites', Component: FavouritesPage },
      { path: '/desserts/new', Component: NewDessertPage },
      { path: '/desserts/:id', Component: DessertPage },
      { path: '/desserts/:id/edit', Component: EditDessertPage },
      { path: '/outbox', Component: OutboxPage },
      { path: '/sign-in', element: <AccountPage key="in" isNew={false} /> },
      { path: '/sign-up', element: <AccountPage key="up" isNew /> },
      { path: '*', Component: NotFoundPage },
    ],
  },
]);

void renderApp(async () => (
  <AppProvider app={await openApp()}>
    <RouterProvider router={router} />
  </AppProvider>
));
