// One file runs these suites, so that the project is generated and PostgreSQL started only once.
import './lookups.js';
import './pages.js';
import './joins.js';
import './current.js';
