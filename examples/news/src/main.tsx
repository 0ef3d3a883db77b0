import { createBrowserRouter, RouterProvider } from 'react-router';
import { NotFoundPage } from '../../common/not-found-page.js';
import { renderApp } from '../../common/render-app.js';
import { AppProvider, openApp } from './app.js';
import { Layout } from './components/layout.js';
import { ArticlePage } from './pages/article-page.js';
import { LatestPage } from './pages/latest-page.js';
import { SearchPage } from './pages/search-page.js';

const router = createBrowserRouter([
  {
    Component: Layout,
    children: [
      { path: '/', Component: LatestPage },
      { path: '/articles/:id', Component: ArticlePage },
      { path: '/search', Component: SearchPage },
      { path: '*', Component: NotFoundPage },
    ],
  },
]);

void renderApp(async () => (
  <AppProvider app={await openApp()}>
    <RouterProvider router={router} />
  </AppProvider>
));
