-- Turns on the language server that `lsp/flas.lua` describes. Older versions only get highlighting.
if vim.fn.has('nvim-0.11') == 1 then
  vim.lsp.enable('flas')
end
