-- Parsling for Neovim 0.10 and later. Copy this file to ~/.config/nvim/plugin/.

---@type table<string, string>
local filetypes = { lttl = "lttl", lust = "lust", brace = "brace", lex = "parsling-lex", ebnf = "ebnf", abnf = "abnf" }
vim.filetype.add({ extension = filetypes })

vim.api.nvim_create_autocmd({ "BufReadPost", "BufNewFile", "FileType" }, {
  group = vim.api.nvim_create_augroup("parsling", {}),
  ---@param event { buf: integer }
  callback = function(event)
    local path = vim.api.nvim_buf_get_name(event.buf)
    local is_ours = vim.tbl_contains(filetypes, vim.bo[event.buf].filetype)
    -- Below a parsling.toml any file may be in a language of yours. The server ignores the others.
    if path ~= "" and (is_ours or vim.fs.root(path, "parsling.toml")) then
      vim.lsp.start({ name = "parsling", cmd = { "parsling", "lsp" } }, {
        bufnr = event.buf,
        ---@param client { name: string }
        reuse_client = function(client)
          return client.name == "parsling"
        end,
      })
    end
  end,
})
