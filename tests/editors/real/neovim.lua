-- Prints, as JSON, what Neovim shows of its file, and of the name at the start of line $LINE.
local function wait_for(what, look)
  local found
  local function is_there()
    found = look()
    return found and #found > 0
  end
  assert(vim.wait(60000, is_there, 20), "no " .. what)
  return found
end

local function press(keys)
  vim.api.nvim_feedkeys(vim.keycode(keys), "mx", false)
end

local function each(list, field)
  return vim.tbl_map(function(one) return one[field] end, list)
end

local function look_at_name(seen, line)
  local window = vim.api.nvim_get_current_win()
  local function return_to_name()
    vim.api.nvim_set_current_win(window)
    vim.api.nvim_win_set_cursor(window, { line, 0 })
  end

  seen.hints = wait_for("hints", function()
    return each(each(vim.lsp.inlay_hint.get({ bufnr = 0 }), "inlay_hint"), "label")
  end)
  return_to_name()
  press("K")
  seen.hover = wait_for("hover", function()
    local float = vim.b.lsp_floating_preview
    return float and vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(float), 0, -1, false)
  end)
  press("<C-]>")
  seen.definition = vim.fn.line(".")
  return_to_name()
  press("grr")
  seen.references = each(wait_for("references", vim.fn.getqflist), "lnum")
  return_to_name()
  press("gO")
  seen.symbols = each(wait_for("symbols", function() return vim.fn.getloclist(window) end), "text")
  return_to_name()
  vim.api.nvim_win_set_cursor(window, { line, 3 })
  local asked = vim.lsp.util.make_position_params(window, "utf-16")
  local _, answer = next(vim.lsp.buf_request_sync(0, "textDocument/completion", asked, 60000))
  seen.completions = each(answer.result.items or answer.result, "label")
end

local function look()
  local seen = { filetype = vim.bo.filetype }
  seen.diagnostics = vim.tbl_map(function(one)
    return ("%d:%d %s"):format(one.lnum + 1, one.col + 1, one.message)
  end, wait_for("diagnostics", function() return vim.diagnostic.get(0) end))
  seen.colours = each(wait_for("colours", function()
    return vim.lsp.semantic_tokens.get_at_pos(0, 0, 0)
  end), "type")
  if vim.env.LINE then look_at_name(seen, tonumber(vim.env.LINE)) end
  return seen
end

local ok, seen = pcall(look)
io.stdout:write(vim.json.encode(ok and seen or { failure = seen }))
vim.cmd("qall!")
