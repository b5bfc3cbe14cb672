//! The language server, driven by a scripted client and by Neovim.

mod checking;
mod editor;
mod navigation;
mod neovim;
