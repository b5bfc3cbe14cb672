use std::process::Command;

use crate::support::{Output, Project};

/// Prints the text under each diagnostic: of the module as it is, then after a typo.
const SCRIPT: &str = r#"
local function show(code)
  local function found() return vim.tbl_filter(function(it) return it.code == code end, vim.diagnostic.get(0)) end
  assert(vim.wait(60000, function() return #found() > 0 end, 20), 'no ' .. code)
  local it = found()[1]
  local line = vim.api.nvim_buf_get_lines(0, it.lnum, it.lnum + 1, true)[1]
  io.stdout:write(code, ' at ', line:sub(it.col + 1, it.end_col), '\n')
end

local client = vim.lsp.start_client {
  cmd = { vim.env.TLAPM, 'lsp', '--provers', 'tableau' },
  init_options = { autoCheck = 'module' },
}
vim.lsp.buf_attach_client(0, client)
show('unproved')
vim.cmd([[2s/ *(\* 𝔸/ ∧ (* 𝔸 *) typo (* /]])
show('unknown-name')
"#;

#[test]
#[ignore = "needs Neovim"]
fn neovim_shows_diagnostics() {
    let project = Project::with("THEOREM ∀ x : x ∈ {} (* 𝔸 *) OBVIOUS");
    project.write("script.lua", SCRIPT);
    let mut nvim = Command::new("nvim");
    nvim.args(["--headless", "--clean", "-n", "M.tla", "-c", "luafile script.lua", "-c", "qall!"]);
    for folder in ["TLAPM_CACHE_DIR", "TLAPM_DATA_DIR", "XDG_CACHE_HOME", "XDG_STATE_HOME"] {
        nvim.env(folder, project.path(".own"));
    }
    let output =
        Output::of(nvim.env("TLAPM", env!("CARGO_BIN_EXE_tlapm")).current_dir(project.path("")));
    assert_eq!(output.stdout, "unproved at OBVIOUS\nunknown-name at typo\n", "{}", output.stderr);
}
