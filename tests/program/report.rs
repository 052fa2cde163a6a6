//! The page that is sent to a colleague.

use crate::Folder;

#[test]
fn a_report_stands_alone_cites_its_evidence_and_keeps_text_as_text() {
    let folder = Folder::new();
    let rows = "<script>x</script>,b,111\nb,c,222\nc,d,333\nd,e,444\nb,d,555\n";
    folder.write("links.csv", &format!("source,target,pmid\n{rows}"));
    folder.run("shortlist links.csv --star <script>x</script>,c --note <img/src=//x>&amp; -o work.hyperlens");
    folder.run("report work.hyperlens -o page.html");
    let page = folder.text("page.html");
    assert!(page.contains("&lt;script&gt;x&lt;/script&gt;") && page.contains("&lt;img/src=//x&gt;&amp;amp;"));
    assert!(!["<script", "<link", "href=", "url("].iter().any(|markup| page.contains(markup)));
    assert_eq!([page.matches("<img").count(), page.matches(" src=\"data:image/png").count()], [2, 2]);
    for part in ["The shortlist", ": 111<", ": 222<", "Kitsak", env!("CARGO_PKG_VERSION"), "links.csv"] {
        assert!(page.contains(part), "{part}");
    }
    assert!(!page.contains("The top predictions") && !page.contains("The record of tests"));

    folder.run("report links.csv --top 3 --method ra --references none -o plain.html");
    let page = folder.text("plain.html");
    assert!(page.matches("<article>").count() == 3 && page.contains("gives no chances") && !page.contains(": 222<"));
    assert!(folder.refusal("report links.csv -o page.pdf").contains(".html"));
}
