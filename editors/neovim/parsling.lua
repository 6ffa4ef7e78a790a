-- Parsling for Neovim 0.10 and later. Copy this file to ~/.config/nvim/plugin/.

---@type table<string, string>
local filetypes = {
  lttl = "lttl",
  lust = "lust",
  brace = "brace",
  lex = "parsling-lex",
  ebnf = "ebnf",
  abnf = "abnf",
  isoebnf = "isoebnf",
  bnf = "bnf",
  gbnf = "gbnf",
  g4 = "antlr4",
}
vim.filetype.add({ extension = filetypes })

--- By file type. Formulas, brace calls and patterns have no comments.
---@type table<string, string>
local comments = {
  lust = "@-- %s",
  ebnf = "// %s",
  abnf = "; %s",
  isoebnf = "(* %s *)",
  bnf = "; %s",
  gbnf = "# %s",
  antlr4 = "// %s",
}

---@param buffer integer
local function attach(buffer)
  vim.lsp.start({ name = "parsling", cmd = { "parsling", "lsp" } }, {
    bufnr = buffer,
    ---@param client { name: string }
    reuse_client = function(client)
      return client.name == "parsling"
    end,
  })
end

---@param buffer integer
local function detach(buffer)
  for _, client in ipairs(vim.lsp.get_clients({ bufnr = buffer, name = "parsling" })) do
    vim.lsp.buf_detach_client(buffer, client.id)
  end
end

--- Attaches the server only where it has something to say, because attaching takes over `omnifunc`
--- and `K`. Below a parsling.toml, only parsling can tell which files are in a language of yours.
---@param buffer integer
local function consider(buffer)
  local path = vim.api.nvim_buf_get_name(buffer)
  if path == "" then
    return
  elseif vim.tbl_contains(filetypes, vim.bo[buffer].filetype) then
    attach(buffer)
  elseif vim.bo[buffer].buftype == "" and vim.fs.root(path, "parsling.toml") and vim.fn.executable("parsling") == 1 then
    ---@param answer { code: integer }
    local function follow(answer)
      -- The buffer may have been closed or renamed while the command ran.
      if vim.api.nvim_buf_is_loaded(buffer) and vim.api.nvim_buf_get_name(buffer) == path then
        (answer.code == 0 and attach or detach)(buffer)
      end
    end
    vim.system({ "parsling", "lsp", "--serves", path }, {}, vim.schedule_wrap(follow))
  end
end

local group = vim.api.nvim_create_augroup("parsling", {})

vim.api.nvim_create_autocmd({ "BufReadPost", "BufNewFile", "BufFilePost", "FileType" }, {
  group = group,
  ---@param event { buf: integer }
  callback = function(event)
    consider(event.buf)
  end,
})

vim.api.nvim_create_autocmd("FileType", {
  group = group,
  pattern = vim.tbl_keys(comments),
  ---@param event { buf: integer, match: string }
  callback = function(event)
    vim.api.nvim_set_option_value("commentstring", comments[event.match], { buf = event.buf })
  end,
})

-- A saved configuration may claim other files than before.
vim.api.nvim_create_autocmd("BufWritePost", {
  group = group,
  pattern = "parsling.toml",
  callback = function()
    for _, buffer in ipairs(vim.tbl_filter(vim.api.nvim_buf_is_loaded, vim.api.nvim_list_bufs())) do
      consider(buffer)
    end
  end,
})
