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

---@param buffer integer
---@return fun(): integer
local function clients(buffer)
  return function()
    return #vim.lsp.get_clients({ bufnr = buffer })
  end
end

---@param name string
---@param lines string[]
---@return integer buffer
local function open(name, lines)
  vim.fn.writefile(lines, name)
  vim.cmd.edit({ name, bang = true })
  becomes(clients(0), 1)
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

-- Commenting a line out.
open("comment.abnf", { 'a = "a"', 'b = "b"' })
vim.cmd("normal Ggcc")
equal(lines(), { 'a = "a"', '; b = "b"' })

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

-- Other files below a parsling.toml keep their own completion and keys.
local questions = 0
local system = vim.system
---@diagnostic disable-next-line: duplicate-set-field
vim.system = function(command, options, on_exit) -- luacheck: ignore 122
  questions = questions + 1
  return system(command, options, function(answer)
    on_exit(answer)
    vim.schedule(function()
      questions = questions - 1
    end)
  end)
end
vim.cmd("edit! style.css")
local style = vim.api.nvim_get_current_buf()
becomes(function()
  return questions
end, 0)
equal({ clients(style)(), vim.bo.omnifunc, vim.fn.maparg("K", "n") }, { 0, "csscomplete#CompleteCSS", "" })

-- Saving the configuration changes which files are served.
open("parsling.toml", { "[[language]]", "files = ['*.css']", "grammar = 'list.ebnf'" })
vim.cmd.write()
becomes(clients(style), 1)
becomes(clients(list), 0)

-- A template that is made outside the editor is found.
local main = open("main.lust", { "@map{rows}:row" })
becomes(underlined(main), { "row" })
vim.fn.mkdir("row")
vim.fn.writefile({ "@cell" }, "row.lust")
vim.fn.writefile({ "$." }, "row/cell.lust")
becomes(underlined(main), {})

-- Renaming a template moves its file, and those below it.
vim.api.nvim_win_set_cursor(0, { 1, 12 })
vim.lsp.buf.rename("line")
becomes(lines, { "@map{rows}:line" })
equal(vim.fn.sort(vim.fn.glob("**/*.lust", true, true)), { "line.lust", "line/cell.lust", "main.lust" })
equal(vim.fn.readfile("line/cell.lust"), { "$." })

-- A name of the user's language is found in another file, and renamed in both.
vim.fn.writefile({
  "File ::= Let*",
  "Let ::= 'let' name:NAME '=' (value:NAME | '1') ';'",
  "NAME ::= [a-z]+",
  "@pass [#x20#xA]",
}, "lets.ebnf")
vim.cmd.edit({ "parsling.toml", bang = true })
vim.api.nvim_buf_set_lines(0, 0, -1, true, {
  "[[language]]",
  "files = ['*.lets']",
  "grammar = 'lets.ebnf'",
  "[[language.names]]",
  "kind = 'variable'",
  "defines = ['Let.name']",
  "uses = ['Let.value']",
  "shared = true",
})
vim.cmd.write()
vim.fn.writefile({ "let one = 1;", "let width = one;" }, "sizes.lets")
local user = open("main.lets", { "let a = width;", "let b = height;" })
becomes(underlined(user), { "height" })
vim.api.nvim_win_set_cursor(0, { 1, 9 })
vim.lsp.buf.definition()
becomes(function()
  return { vim.fn.expand("%:t"), vim.api.nvim_win_get_cursor(0) }
end, { "sizes.lets", { 2, 4 } })
becomes(clients(0), 1)
vim.lsp.buf.rename("side")
becomes(lines, { "let one = 1;", "let side = one;" })
vim.api.nvim_set_current_buf(user)
becomes(lines, { "let a = side;", "let b = height;" })
becomes(underlined(user), { "height" })

print("Neovim: all passed\n")
