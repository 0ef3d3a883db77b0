export default { sql: {} };
