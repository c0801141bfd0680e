-- Code is indented with tabs. Spaces after them continue a line, so new lines keep both.
vim.bo.expandtab = false
vim.bo.tabstop = 4
vim.bo.shiftwidth = 0
vim.bo.softtabstop = 0
vim.bo.autoindent = true
vim.bo.copyindent = true
vim.bo.comments = '://'
vim.bo.commentstring = '// %s'

vim.b.undo_ftplugin = 'setlocal et< ts< sw< sts< ai< ci< com< cms<'
