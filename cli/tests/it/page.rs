//! The status page in headless Chromium, which is `chromium` on PATH or `TLAPM_CHROMIUM`.

use std::process::Command;

use expect_test::expect;

use crate::reports::{hostile, mixed};
use crate::support::{Output, Project};

const HELPERS: &str = r#"
    const log = [];
    const find = (selector, text) =>
      [...document.querySelectorAll(selector)].find((it) => it.textContent.includes(text));
    const click = (selector, text) => find(selector, text).click();
    const see = (what, selector) => {
      const visible = [...document.querySelectorAll(selector)].filter((it) => it.checkVisibility());
      log.push(`${what}: ${visible.map((it) => it.textContent.trim()).join(" | ")}`);
    };"#;

/// Opens the page, runs the script on it, and gives what the script saw.
fn browse(project: &Project, script: &str) -> String {
    let page = project.run_bare("status . --format html").stdout;
    project.write(
        "page.html",
        format!(
            "{page}<script>{HELPERS} try {{ {script} }} catch (error) {{ log.push(error); }}
            document.documentElement.textContent = log.join('\\n');</script>"
        ),
    );
    let mut chromium =
        Command::new(std::env::var_os("TLAPM_CHROMIUM").unwrap_or("chromium".into()));
    chromium.args(["--headless", "--disable-gpu", "--disable-quic", "--no-first-run"]);
    chromium.args(["--disable-background-networking", "--disable-component-update"]);
    chromium.args(["--disable-sync", "--window-size=1280,800", "--dump-dom"]);
    chromium.args(is_root(project).then_some("--no-sandbox"));
    chromium.arg(format!("--user-data-dir={}", project.path(".profile").display()));
    let dom = Output::of(chromium.arg(project.path("page.html"))).exiting(0).stdout;
    let (_, log) = dom.split_once("<html lang=\"en\">").unwrap();
    let (log, _) = log.split_once("</html>").unwrap();
    log.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&")
}

/// Chromium has no sandbox for root, and will not start unless told to do without.
#[cfg(unix)]
fn is_root(project: &Project) -> bool {
    std::os::unix::fs::MetadataExt::uid(&project.path("page.html").metadata().unwrap()) == 0
}

#[cfg(not(unix))]
fn is_root(_: &Project) -> bool {
    false
}

#[test]
#[ignore = "needs Chromium"]
fn folds_filters_and_follows_links() {
    let seen = browse(
        &mixed(),
        r##"see("overview", ".name, .chip");
        click(".name", "Bad");
        see("tree", ".row .label");
        see("leaf", ".leaf");
        click(".row .label", "<1>2");
        see("source of a step", ".lit");
        click("summary", "Bad");
        see("folded", ".row .label");
        click(".lines > div", "<1>1. P");
        see("step of a line", ".current .label");
        click("#filter button", "omitted");
        see("omitted", ".row .label");
        click("#filter button", "conditional");
        see("conditional", ".row .label");
        click("#filter button", "all");
        click("nav a", "Failing");
        see("failing", ".name");
        click("#filter button", "failed");
        click("nav a", "Slowest");
        see("slowest that failed", ".name");"##,
    );
    expect![[r#"
        overview: Good | assumed Given | Bad | assumed Given | Open | Leaning | Leaning | Open | Open
        tree: Good | Bad | <1>1. | <1>2. | <1>3. | <1> | Open | Leaning
        leaf: ASSUME NEW Q
        PROVE  Q
        source of a step: <1>2. Q OBVIOUS
        folded: Good | Bad | Open | Leaning
        step of a line: <1>1.
        omitted: Bad | <1>3. | Open
        conditional: Leaning
        failing: Bad/<1>2
        slowest that failed: Bad/<1>2"#]].assert_eq(&seen);
}

#[test]
#[ignore = "needs Chromium"]
fn shows_markup_as_text_and_loads_nothing() {
    let seen = browse(
        &hostile(),
        r#"log.push(document.title, `${document.images.length} images`);
        log.push(`${performance.getEntriesByType("resource").length} requests`);
        see("path", ".file h2");
        see("comment", ".lines > :nth-child(2)");"#,
    );
    expect![[r#"
        M: proof status
        0 images
        0 requests
        path: ./a`&<b>/M.tla
        comment: \* </script><img src=x onerror="document.title='broken'"> � <!--"#]]
    .assert_eq(&seen);
}
