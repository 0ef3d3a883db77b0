import { openSqlite } from 'tenon-codegen/node';
import { callApi } from './call-api.ts';
import { conform } from './conform.ts';

const notes = await callApi(process.argv[2]);
const outcomes = await conform({ open: (name) => openSqlite(`databases/${name}.db`) });
console.log(JSON.stringify({ notes, outcomes }));
