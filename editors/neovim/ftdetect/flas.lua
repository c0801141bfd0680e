-- `.st` and `.pt` are taken from Smalltalk and Zope's templates.
vim.filetype.add({ extension = { fl = 'flas', ut = 'flas', st = 'flas', pt = 'flas', fa = 'flas' } })
