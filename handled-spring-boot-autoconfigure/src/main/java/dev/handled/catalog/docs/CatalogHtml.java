package dev.handled.catalog.docs;

import dev.handled.internal.text.JsonObject;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.springframework.web.util.HtmlUtils;
import org.springframework.web.util.UriUtils;

/** Renders the catalogue's HTML pages. Links are relative, so that they work behind a proxy. */
final class CatalogHtml {

    private static final String FRAME = """
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>%s</title>
            <style>
            :root { color-scheme: light dark; --ink: #1c2024; --soft: #59636e; --page: #fff; --box: #f3f5f7; --line: #d8dee4;
              --link: #0b5cc4; --client: #8a5300; --server: #b42318; }
            @media (prefers-color-scheme: dark) {
              :root { --ink: #e6e9ec; --soft: #a0aab4; --page: #14171a; --box: #1f2429; --line: #353c44;
                --link: #7db4ff; --client: #f0b955; --server: #ff8f85; }
            }
            body { max-width: 46rem; margin: 0 auto; padding: 1.5rem 1rem 3rem; background: var(--page); color: var(--ink);
              font: 1rem/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
            h1 { margin: .5rem 0; line-height: 1.2; }
            h2 { margin: 1.75rem 0 .4rem; font-size: 1.1rem; }
            p { margin: .5rem 0; white-space: pre-line; }
            a { color: var(--link); }
            code, pre { font: .95rem/1.5 ui-monospace, monospace; }
            pre { margin: 0; padding: .8rem; border-radius: .4rem; background: var(--box); white-space: pre-wrap; }
            ul { margin: 1rem 0 0; padding: 0; list-style: none; }
            li { display: grid; grid-template-columns: 3rem 1fr; padding: .55rem 0; border-top: 1px solid var(--line); }
            li span { grid-column: 2; color: var(--soft); }
            table { border-collapse: collapse; }
            th, td { padding: .3rem 1.5rem .3rem 0; border-bottom: 1px solid var(--line); text-align: left; vertical-align: top; }
            .client { color: var(--client); }
            .server { color: var(--server); }
            </style>
            </head>
            <body>
            <main>
            %s
            </main>
            </body>
            </html>
            """;

    private CatalogHtml() {}

    static String index(Collection<CodeEntry> entries, List<CodeEntry> own, String indexName) {
        Map<Boolean, String> items = entries.stream()
                .collect(Collectors.partitioningBy(
                        own::contains, Collectors.mapping(entry -> item(entry, indexName), Collectors.joining())));
        return FRAME.formatted(
                "Problems",
                "<h1>Problems</h1>\n<p>A request that fails is answered with a code. These have a page.</p>\n"
                        + (own.isEmpty() ? "" : "<ul>\n" + items.get(true) + "</ul>\n<h2>General</h2>\n")
                        + "<ul>\n" + items.get(false) + "</ul>");
    }

    private static String item(CodeEntry entry, String indexName) {
        String code = "<code>" + escaped(entry.code()) + "</code>";
        String link = "<a href=\"" + indexName + "/" + UriUtils.encode(entry.code(), StandardCharsets.UTF_8) + "\">"
                + code + "</a>";
        return "<li>%s%s<span>%s</span></li>\n"
                .formatted(
                        status(entry),
                        entry.canHaveAPage() ? link : code,
                        escaped(entry.description().orElse(entry.title())));
    }

    static String page(CodeEntry entry, Map<String, Object> example, String indexName) {
        StringBuilder html = new StringBuilder(
                "<nav><a href=\"../%s\">All problems</a></nav>\n<h1>%s</h1>\n<p>%s <code>%s</code></p>\n"
                        .formatted(indexName, escaped(entry.title()), status(entry), escaped(entry.code())));
        entry.description()
                .ifPresent(text -> html.append("<p>").append(escaped(text)).append("</p>\n"));
        html.append("<h2>Try again?</h2>\n<p>").append(advice(entry)).append("</p>\n");
        if (!entry.members().isEmpty()) {
            html.append("<h2>Members</h2>\n<table>\n<tr><th>Name</th><th>Type</th></tr>\n");
            entry.members()
                    .forEach((name, type) -> html.append("<tr><td><code>%s</code></td><td>%s</td></tr>\n"
                            .formatted(escaped(name), escaped(JsonType.of(type).name()))));
            html.append("</table>\n");
        }
        if (!example.isEmpty()) {
            String json = example.entrySet().stream()
                    .map(member ->
                            "  " + JsonObject.plain(member.getKey()) + ": " + JsonObject.plain(member.getValue()))
                    .collect(Collectors.joining(",\n", "{\n", "\n}"));
            html.append("<h2>Example</h2>\n<pre>").append(escaped(json)).append("</pre>");
        }
        return FRAME.formatted(escaped(entry.code() + ": " + entry.title()), html);
    }

    private static String advice(CodeEntry entry) {
        if (!entry.retryable()) {
            return "No, not as it is, unless the reply says that it is retryable.";
        }
        return entry.status() == 504
                ? "Yes, if the request is safe to repeat: it may have taken effect."
                : "Yes. Wait as long as the <code>Retry-After</code> header says, where there is one.";
    }

    private static String status(CodeEntry entry) {
        return "<b class=\"" + (entry.status() < 500 ? "client" : "server") + "\">" + entry.status() + "</b>";
    }

    private static String escaped(String text) {
        return HtmlUtils.htmlEscape(text, StandardCharsets.UTF_8.name());
    }
}
