package dev.handled.catalog.docs;

import dev.handled.internal.catalog.JsonType;
import dev.handled.internal.text.JsonObject;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;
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
            td:first-child { white-space: nowrap; }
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

    private static final String INPUT_ERRORS = """
            <h2>The list of errors</h2>
            <p>Each entry of <code>errors</code> has a <code>code</code>, a <code>detail</code> for people to read, and one of:</p>
            <table>
            <tr><td><code>pointer</code></td><td>A JSON Pointer into the request body, such as <code>/items/0/quantity</code>. Indexes start at 0, and an empty pointer means the whole body.</td></tr>
            <tr><td><code>parameter</code></td><td>The name of a query, path, form or cookie parameter</td></tr>
            <tr><td><code>header</code></td><td>The name of a request header</td></tr>
            </table>
            <p>The <code>code</code> names the rule that was broken, such as <code>not_blank</code> or <code>size</code>, or is one of:</p>
            <table>
            <tr><td><code>required</code></td><td>The value is missing</td></tr>
            <tr><td><code>type_mismatch</code></td><td>The value has the wrong type or format. The entry may list the <code>allowed</code> values, or give the <code>format</code>.</td></tr>
            <tr><td><code>unknown_property</code></td><td>The body has a field that the API does not know</td></tr>
            <tr><td><code>malformed</code></td><td>The body cannot be parsed</td></tr>
            <tr><td><code>unsupported</code></td><td>The API does not offer what was asked for, such as that version</td></tr>
            <tr><td><code>invalid</code></td><td>The value was refused for another reason</td></tr>
            </table>
            <p>At most 100 entries are sent, and <code>errorsOmitted</code> counts the rest.</p>
            """;

    /** A web address, without the punctuation that ends its sentence. */
    private static final Pattern URL = Pattern.compile("https?://[^\\s<>\"']*[\\w/=#-]");

    private final boolean validationIs422;
    private final String heading;
    private final String indexName;

    /** The index name is the last segment of the catalogue's path. */
    CatalogHtml(boolean validationIs422, String application, String indexName) {
        this.validationIs422 = validationIs422;
        this.heading = application.isBlank() ? "Problems" : "Problems of " + escaped(application);
        this.indexName = indexName;
    }

    String index(List<CodeEntry> own, List<CodeEntry> general) {
        return FRAME.formatted(
                heading,
                "<h1>" + heading
                        + "</h1>\n<p>Every error response has a code. Follow a link to see what that code means.</p>\n"
                        + (own.isEmpty() ? "" : list(own) + "<h2>General</h2>\n") + list(general));
    }

    private String list(List<CodeEntry> entries) {
        return entries.stream().map(this::item).collect(Collectors.joining("", "<ul>\n", "</ul>\n"));
    }

    private String item(CodeEntry entry) {
        String code = "<code>" + escaped(entry.code()) + "</code>";
        String link = "<a href=\"" + indexName + "/" + UriUtils.encode(entry.code(), StandardCharsets.UTF_8) + "\">"
                + code + "</a>";
        return "<li>%s%s<span>%s</span></li>\n"
                .formatted(status(entry), entry.canHaveAPage() ? link : code, escaped(entry.summary()));
    }

    String page(CodeEntry entry, Set<Integer> statuses, @Nullable Object example) {
        // A status phrase such as "Not Found" as the heading would make the page look like a broken link.
        String title = escaped(entry.declaredTitle().orElse(entry.code()));
        StringBuilder html = new StringBuilder(
                "<nav><a href=\"../%s\">%s</a></nav>\n<h1>%s</h1>\n<p>HTTP status %s with the code <code>%s</code></p>\n"
                        .formatted(indexName, heading, title, status(entry), escaped(entry.code())));
        entry.description()
                .ifPresent(text -> html.append("<p>").append(linked(text)).append("</p>\n"));
        if (example == null) {
            entry.message()
                    .ifPresent(text -> html.append("<p>Its message is: ")
                            .append(escaped(text))
                            .append("</p>\n"));
        }
        Set<Integer> others = new TreeSet<>(statuses);
        others.remove(entry.status());
        if (entry.listsErrors() && validationIs422 && others.remove(422)) {
            html.append("<p>A request that can be read but fails validation has the status 422.</p>\n");
        }
        if (!others.isEmpty()) {
            html.append("<p>This code is also sent with the status ")
                    .append(StringUtils.collectionToDelimitedString(others, ", "))
                    .append(".</p>\n");
        }
        if (entry.listsErrors() && example instanceof Map<?, ?> body && body.containsKey("errors")) {
            html.append(INPUT_ERRORS);
        }
        html.append("<h2>Try again?</h2>\n<p>").append(advice(entry)).append("</p>\n");
        if (!entry.fields().isEmpty()) {
            html.append("<h2>Further JSON fields</h2>\n<table>\n<tr><th>Name</th><th>Type</th></tr>\n");
            entry.fields()
                    .forEach((name, type) -> html.append("<tr><td><code>%s</code></td><td>%s</td></tr>\n"
                            .formatted(escaped(name), escaped(JsonType.of(type).name()))));
            html.append("</table>\n");
        }
        if (example != null) {
            String json = !(example instanceof Map<?, ?> body)
                    ? JsonObject.plain(example)
                    : body.entrySet().stream()
                            .map(member -> "  " + JsonObject.plain(member.getKey()) + ": "
                                    + JsonObject.plain(member.getValue()))
                            .collect(Collectors.joining(",\n", "{\n", "\n}"));
            html.append("<h2>Example</h2>\n<pre>").append(escaped(json)).append("</pre>");
        }
        return FRAME.formatted(title + " | " + heading, html);
    }

    private static String advice(CodeEntry entry) {
        if (!entry.retryable()) {
            return "No, unless you change the request or the response says that it is retryable.";
        }
        return entry.status() == 504
                ? "Yes, if the request is safe to repeat: it may have taken effect."
                : "Yes. Wait for the time in the <code>Retry-After</code> header, if there is one.";
    }

    private static String status(CodeEntry entry) {
        return "<b class=\"" + (entry.status() < 500 ? "client" : "server") + "\">" + entry.status() + "</b>";
    }

    private static String linked(String text) {
        StringBuilder html = new StringBuilder();
        int at = 0;
        for (Matcher url = URL.matcher(text); url.find(); at = url.end()) {
            html.append(escaped(text.substring(at, url.start())))
                    .append("<a href=\"%1$s\">%1$s</a>".formatted(escaped(url.group())));
        }
        return html.append(escaped(text.substring(at))).toString();
    }

    private static String escaped(String text) {
        return HtmlUtils.htmlEscape(text, StandardCharsets.UTF_8.name());
    }
}
