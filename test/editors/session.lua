-- Edits the project as a person would, and writes what Neovim showed to result.json.
local seen = {}

local function await(what, test)
  assert(vim.wait(60000, test, 20), 'Waited in vain for ' .. what)
end

local function marked(buffer)
  return vim.tbl_map(function(found)
    local line = vim.api.nvim_buf_get_lines(buffer, found.lnum, found.lnum + 1, true)[1]
    return line:sub(found.col + 1, found.end_col)
  end, vim.diagnostic.get(buffer))
end

local function ask(method, word, more)
  assert(vim.fn.search(word, 'cw') > 0, 'There is no ' .. word)
  local params = vim.tbl_extend('force', vim.lsp.util.make_position_params(0, 'utf-16'), more or {})
  local _, answer = next(vim.lsp.buf_request_sync(0, 'textDocument/' .. method, params, 60000))
  return answer.result
end

local function field(name, items)
  return vim.tbl_map(function(item) return item[name] end, items)
end

local function session()
  vim.cmd('edit sql/book.sql')
  await('the typo', function() return #marked(0) > 0 end)
  seen.typo = marked(0)

  local line = { start = { line = 1, character = 0 }, ['end'] = { line = 2, character = 0 } }
  local fix = ask('codeAction', 'titel', { range = line, context = { diagnostics = {} } })[1]
  vim.lsp.util.apply_workspace_edit(fix.edit, 'utf-16')
  await('the fix', function() return #marked(0) == 0 end)
  seen.fixed = vim.fn.getline(2)

  seen.hover = ask('hover', [[a\.\zsname]]).contents.value
  seen.outline = field('name', ask('documentSymbol', 'SELECT'))
  local target = ask('definition', [[JOIN \zsauthor]])[1]
  seen.definition = { vim.fn.fnamemodify(vim.uri_to_fname(target.uri), ':.'), target.range.start.line }

  vim.cmd('normal! Goother: SELECT 1 FROM author x WHERE x. ')
  seen.completion = field('label', ask('completion', [[x\.\zs ]]))

  vim.cmd('hide edit src/New.vue')
  vim.fn.setline(1, { '<script>', 'gql`query A { nmae }`', '</script>' })
  await('the error in a new file', function() return vim.tbl_contains(marked(0), 'nmae') end)
  seen.unsaved = marked(0)
end

local ok, failure = pcall(session)
if not ok then seen.failure = failure end
vim.fn.writefile({ vim.fn.json_encode(seen) }, 'result.json')
vim.cmd('qall!')
