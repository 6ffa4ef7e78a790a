-- Drives the server from a real Neovim: nvim --clean --headless -l editors/neovim/test.lua

---@type string
local here = vim.fs.dirname(vim.fn.fnamemodify(arg[0], ":p"))
dofile(here .. "/parsling.lua")
local folder = vim.fn.tempname()
vim.fn.mkdir(folder, "p")
vim.fn.chdir(folder)

---@param actual any
---@param expected any
local function equal(actual, expected)
  assert(vim.deep_equal(actual, expected), vim.inspect(actual) .. " is not " .. vim.inspect(expected))
end

--- Waits until `read` gives `expected`.
---@param read fun(): any
---@param expected any
local function becomes(read, expected)
  vim.wait(30000, function()
    return vim.deep_equal(read(), expected)
  end)
  equal(read(), expected)
end

---@param name string
---@param lines string[]
---@return integer buffer
local function open(name, lines)
  vim.fn.writefile(lines, name)
  vim.cmd.edit({ name, bang = true })
  becomes(function()
    return #vim.lsp.get_clients({ bufnr = 0 })
  end, 1)
  return vim.api.nvim_get_current_buf()
end

---@param buffer integer
---@return fun(): string[] # the text that each diagnostic underlines
local function underlined(buffer)
  return function()
    return vim.tbl_map(function(found)
      return vim.api.nvim_buf_get_text(buffer, found.lnum, found.col, found.end_lnum, found.end_col, {})[1]
    end, vim.diagnostic.get(buffer))
  end
end

---@return string[]
local function lines()
  return vim.api.nvim_buf_get_lines(0, 0, -1, true)
end

-- An error after an emoji, and its quick fix.
local formula = open("a.lttl", { '"😀 " uper(name)' })
becomes(underlined(formula), { "uper" })
vim.api.nvim_win_set_cursor(0, { 1, 9 })
vim.lsp.buf.code_action({ apply = true })
becomes(lines, { '"😀 " upper(name)' })
becomes(underlined(formula), {})

-- A buffer that gets its name by being saved.
vim.cmd("enew! | write new.brace")
vim.api.nvim_buf_set_lines(0, 0, -1, true, { "{uper,x}" })
becomes(underlined(vim.api.nvim_get_current_buf()), { "uper" })

-- A language of the user's own follows its grammar as that is edited.
vim.fn.writefile({ "[[language]]", "files = ['*.list']", "grammar = 'list.ebnf'" }, "parsling.toml")
local grammar = open("list.ebnf", { "List ::= Item (',' Item)* #xA", "Item ::= 'a'" })
local list = open("x.list", { "a,b" })
becomes(underlined(list), { "b" })
vim.api.nvim_buf_set_text(grammar, 1, 12, 1, 12, { " | 'b'" })
becomes(underlined(list), {})

vim.api.nvim_set_current_buf(grammar)
vim.api.nvim_win_set_cursor(0, { 1, 10 })
vim.lsp.buf.rename("Entry")
becomes(lines, { "List ::= Entry (',' Entry)* #xA", "Entry ::= 'a' | 'b'" })
becomes(function()
  return vim.tbl_get(vim.lsp.semantic_tokens.get_at_pos(grammar, 1, 11) or {}, 1, "type")
end, "string")

-- Renaming a template moves its file.
vim.fn.writefile({ "$." }, "row.lust")
open("main.lust", { "@map{rows}:row" })
vim.api.nvim_win_set_cursor(0, { 1, 12 })
vim.lsp.buf.rename("line")
becomes(lines, { "@map{rows}:line" })
equal({ vim.fn.filereadable("row.lust"), vim.fn.filereadable("line.lust") }, { 0, 1 })

print("Neovim: all passed\n")
