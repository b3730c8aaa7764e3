-- Drives `fascia lsp` through Neovim's own client, which counts the positions and makes the edits.
local PATIENCE = 60000

local function run()
  assert(vim.bo.fileformat == 'dos', 'the file should have CRLF')
  local client = vim.lsp.start_client({ cmd = { vim.env.FASCIA, 'lsp' }, root_dir = vim.fn.getcwd() })
  vim.lsp.buf_attach_client(0, client)

  local function errors()
    return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })
  end
  local function ask(method, extra)
    local params = vim.tbl_extend('force', vim.lsp.util.make_position_params(0, 'utf-16'), extra or {})
    local answer = assert(vim.lsp.buf_request_sync(0, 'textDocument/' .. method, params, PATIENCE))[client]
    return assert(answer.result, method .. ': ' .. vim.inspect(answer))
  end

  assert(vim.wait(PATIENCE, function() return #errors() > 0 end), 'no diagnostic')
  local found = errors()[1]
  local marked = vim.fn.getline(found.lnum + 1):sub(found.col + 1, found.end_col)
  assert(marked == 'cuont' and found.message:find('did you mean `count`'), vim.inspect(found))

  vim.api.nvim_buf_set_text(0, found.lnum, found.col, found.lnum, found.end_col, { 'co' })
  vim.api.nvim_win_set_cursor(0, { found.lnum + 1, found.col + 2 })
  local offers = vim.tbl_filter(function(item) return item.detail == 'state' end, ask('completion'))
  assert(#offers == 2 and offers[2].label == 'count', vim.inspect(offers))
  vim.lsp.util.apply_text_edits({ offers[2].textEdit }, vim.api.nvim_get_current_buf(), 'utf-16')
  assert(vim.wait(PATIENCE, function() return #errors() == 0 end), 'the diagnostic stayed')

  vim.api.nvim_win_set_cursor(0, { found.lnum + 1, found.col + 1 })
  local hover = ask('hover').contents.value
  assert(hover:find('"count": 0', 1, true), hover)

  vim.lsp.util.apply_workspace_edit(ask('rename', { newName = 'zähler' }), 'utf-16')
  vim.cmd('wall')
end

local passed, cause = pcall(run)
if not passed then
  io.stderr:write(tostring(cause), '\n')
end
vim.cmd(passed and 'qall!' or 'cquit')
