export default { sql: { dialect: 'postgres' } };
