-- The language server, for FLAS files and for the HTML designs of FLAS projects.

local function is_design(name)
  return name:lower():match('^web') ~= nil or name:lower():match('^ui') ~= nil
end

local function is_design_place(name, folder)
  local path = vim.fs.joinpath(folder, name)
  return is_design(name) and (vim.endswith(name, '.zip') or vim.fn.isdirectory(path) == 1)
end

--- The nearest of the first `reach` folders above `path` with a design in it.
local function design_root(path, reach)
  for folder in vim.iter(vim.fs.parents(path)):take(reach) do
    for name in vim.fs.dir(folder) do
      if is_design_place(name, folder) then
        return folder
      end
    end
  end
end

local function holds_code(folder)
  local function enters(name)
    return not name:match('^%.') and not name:match('node_modules$')
  end
  for name in vim.fs.dir(folder, { depth = 3, skip = enters }) do
    if vim.endswith(name, '.fl') then
      return true
    end
  end
  return false
end

local function root_dir(buffer, on_dir)
  local path = vim.api.nvim_buf_get_name(buffer)
  local root = vim.fs.root(buffer, 'flas.toml') or design_root(path, 3)
  if vim.bo[buffer].filetype == 'flas' then
    on_dir(root or vim.fs.root(buffer, '.git') or vim.fs.dirname(vim.fs.dirname(path)))
  elseif root and holds_code(root) then
    on_dir(root)
  end
end

--- Runs the test of a code lens in a terminal beneath the current window.
local function run_test(command)
  local lens = command.arguments[1]
  local place = type(lens.line) == 'number' and lens.file .. ':' .. (lens.line + 1) or lens.file
  vim.cmd('silent update')
  vim.cmd('belowright new')
  vim.fn.jobstart({ 'flas', 'test', '--only=' .. place }, { term = true, cwd = vim.uri_to_fname(lens.root) })
end

---@type vim.lsp.Config
return {
  cmd = { 'flas-lsp' },
  filetypes = { 'flas', 'html' },
  root_dir = root_dir,
  commands = { ['flas.runTest'] = run_test },
}
