'use client';
import { Suspense } from 'react';
import { createAppContext, useRead, useSuspenseQuery } from 'tenon-codegen/react';
import type { TenonApp } from '../generated';
import { openApp } from '../open-app';

const { AppProvider, useOptionalApp } = createAppContext<TenonApp>();

function OpenCount({ app }: { app: TenonApp }) {
  return `${useSuspenseQuery(app.db.noteQueries.selectOpen()).data.length} open`;
}

function FirstNote() {
  const app = useOptionalApp();
  const { data, status } = useRead(app?.repositories.notes.list());
  return (
    <p>
      {data?.notes[0]?.text ?? status}, <Suspense>{app && <OpenCount app={app} />}</Suspense>
    </p>
  );
}

export function Notes() {
  return (
    <AppProvider open={openApp}>
      <FirstNote />
    </AppProvider>
  );
}
