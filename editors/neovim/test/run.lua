-- Drives the plug-in and the real server on a copy of `test-data/editor-project`, whose path is the
-- argument. Run it with `cargo xtask test-neovim`.

local project = arg[1]
local plugin = vim.fs.dirname(vim.fs.dirname(vim.fs.abspath(arg[0])))
vim.opt.runtimepath:prepend(plugin)
vim.cmd('runtime! ftdetect/flas.lua plugin/flas.lua')
vim.cmd('syntax on')

local function equal(actual, expected)
  assert(vim.deep_equal(actual, expected), vim.inspect({ actual = actual, expected = expected }))
end

local function eventually(what, condition)
  assert(vim.wait(30000, condition, 20), 'timed out waiting for ' .. what)
end

local function test(name, body)
  body()
  io.write('ok: ', name, '\n')
end

local function go_to(text)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search('\\C\\V' .. text, 'c') > 0, 'no ' .. text)
end

local function open(file)
  vim.cmd.edit(vim.fn.fnameescape(vim.fs.joinpath(project, file)))
  eventually('the server', function()
    return #vim.lsp.get_clients({ bufnr = 0 }) == 1
  end)
  return vim.api.nvim_get_current_buf()
end

local function groups(...)
  return vim.tbl_map(function(text)
    go_to(text)
    return vim.fn.synIDattr(vim.fn.synIDtrans(vim.fn.synID(vim.fn.line('.'), vim.fn.col('.'), 1)), 'name')
  end, { ... })
end

local function jump(text, file)
  go_to(text)
  vim.lsp.buf.definition()
  eventually('a jump to ' .. file, function()
    return vim.fn.expand('%:t') == file
  end)
  return vim.fn.getline('.'):sub(vim.fn.col('.'))
end

local function shows(text)
  return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, false), '\n'):find(text, 1, true) ~= nil
end

test('code is highlighted and indented with tabs', function()
  open('shop/basket.fl')
  equal(vim.bo.expandtab, false)
  equal(groups('A basket', 'card', 'state', 'template', '"full"'), { 'Comment', 'Statement', 'Statement', 'Statement', 'String' })
  open('shop/basket.ut')
  equal(groups('test', 'a click', 'match', '1 item', 'This one', 'assert'), { 'Statement', 'String', 'Statement', 'String', 'Comment', 'Statement' })
end)

test('a hover has the type and the prose', function()
  open('shop/basket.fl')
  go_to('describe count')
  local position = vim.lsp.util.make_position_params(0, 'utf-8')
  local _, reply = next(vim.lsp.buf_request_sync(0, 'textDocument/hover', position, 30000))
  local text = reply.result.contents.value
  assert(text:find('Number%s*%->%s*String') and text:find('How many items'), text)
end)

test('a card leads to its contract and to its design', function()
  equal(jump('Till till', 'till.fl'), 'Till')
  open('shop/basket.fl')
  assert(jump('total <-', 'index.html'):find('total">3 items'))
end)

test('an unsaved edit of the design shows in the card, and goes when undone', function()
  local card = open('shop/basket.fl')
  local function errors()
    return vim.diagnostic.get(card, { severity = vim.diagnostic.severity.ERROR })
  end
  open('web/index.html')
  equal(#vim.lsp.get_clients(), 1)
  vim.cmd('%substitute/content-total/content-sum/')
  eventually('an error', function()
    return #errors() > 0
  end)
  equal(vim.fn.getbufoneline(card, errors()[1].lnum + 1), '\t\t\ttotal <- describe count')
  vim.cmd('silent undo')
  eventually('no error', function()
    return #errors() == 0
  end)
end)

test('formatting', function()
  open('shop/till.fl')
  vim.fn.append('$', '\tvat n=n/5')
  vim.lsp.buf.format({ timeout_ms = 30000 })
  equal(vim.fn.getline('$'), '\tvat n = n / 5')
end)

test('a code lens runs its test alone', function()
  open('shop/basket.ut')
  vim.lsp.codelens.refresh({ bufnr = 0 })
  eventually('lenses', function()
    return #vim.lsp.codelens.get(0) > 0
  end)
  go_to('test two')
  vim.lsp.codelens.run()
  eventually('the outcome', function()
    return shows('0 passed, 1 failed')
  end)
end)
