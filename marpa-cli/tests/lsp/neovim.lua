-- A session in Neovim, through the editor's own commands. `.ci/editor` runs it in an empty project.

local function await(what, is_done)
  assert(vim.wait(60000, is_done, 10), 'gave up waiting for ' .. what)
  io.stdout:write('ok: ', what, '\n')
end

local function lines(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, true), '\n')
end

local function go_to(pattern)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern, 'c') > 0, pattern)
end

local function diagnostic(words)
  return vim.iter(vim.diagnostic.get(0)):find(function(it)
    return it.message:find(words, 1, true)
  end)
end

local exit_code
vim.lsp.config('marpa', {
  on_exit = function(code)
    exit_code = code
  end,
})

vim.fn.writefile({ '; Two digits.', 'day-number = 2DIGIT' }, 'date.abnf')
vim.fn.writefile({
  'include "date.abnf";',
  '/// Days, added up.',
  'sum = "😀" day_numbr | sum "+" sum;',
}, 'sum.marpa')

vim.cmd.edit('sum.marpa')
local sum = vim.api.nvim_get_current_buf()
await('an error at the misspelt name', function()
  local error = diagnostic('did you mean `day_number`?')
  return error and error.lnum == 2 and error.col == #'sum = "😀" '
end)

vim.cmd('%substitute/day_numbr/day_number/')
await('the ambiguity of the unsaved text', function()
  return diagnostic('`sum` is ambiguous') and #vim.diagnostic.get(0) == 1
end)
vim.cmd('%substitute/ | / || /')
await('no diagnostics', function()
  return #vim.diagnostic.get(0) == 0
end)

await('semantic tokens', function()
  local token = (vim.lsp.semantic_tokens.get_at_pos(sum, 2, #'sum = "😀" ') or {})[1]
  return token and token.type == 'function'
end)

go_to('^sum')
vim.cmd.normal('K')
await('a hover with docs and a sentence', function()
  local window = vim.b[sum].lsp_floating_preview
  local text = window and lines(vim.api.nvim_win_get_buf(window)) or ''
  return text:find('Days, added up.', 1, true) and text:find('shortest sentence.*😀%d%d')
end)
vim.api.nvim_win_close(vim.b[sum].lsp_floating_preview, true)

vim.cmd.normal('grr')
await('three references', function()
  return #vim.fn.getqflist() == 3
end)
vim.cmd.cclose()

vim.cmd.normal('gO')
await('the symbols', function()
  local symbols = vim.fn.getloclist(0)
  return #symbols == 1 and symbols[1].text:find('sum')
end)
vim.cmd.lclose()

go_to('day_number')
local client = vim.lsp.get_clients({ bufnr = sum })[1]
local position = vim.lsp.util.make_position_params(0, client.offset_encoding)
local offered = client:request_sync('textDocument/completion', position, 60000, sum).result
await('a completion', function()
  return vim.iter(offered):any(function(item)
    return item.label == 'day_number'
  end)
end)

vim.lsp.buf.rename('two_digits')
await('a rename in both files', function()
  local date = vim.fn.bufnr('date.abnf')
  return lines(sum):find('"😀" two_digits ||', 1, true)
    and date > 0
    and lines(date):find('two-digits = 2DIGIT', 1, true)
end)

go_to('two_digits')
vim.lsp.buf.definition()
await('the definition in the unsaved ABNF', function()
  return vim.fn.expand('%:t') == 'date.abnf' and vim.fn.line('.') == 2
end)
vim.fn.append('$', 'broken = (')
await('an error in the ABNF', function()
  return diagnostic('expected an element')
end)

client:stop()
await('a clean exit', function()
  return exit_code == 0
end)
