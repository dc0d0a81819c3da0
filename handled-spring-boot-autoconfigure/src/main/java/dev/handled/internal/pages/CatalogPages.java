package dev.handled.internal.pages;

import dev.handled.http.HttpFailures;
import dev.handled.internal.ConfigurationMistake;
import dev.handled.internal.JsonObject;
import dev.handled.internal.catalog.BuiltInCodes;
import dev.handled.internal.catalog.Catalog;
import dev.handled.internal.http.TypeLinks;
import dev.handled.internal.http.Wordings;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.util.StringUtils;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.util.UriUtils;

/** The catalogue, for either web stack: an index, and a page for each code. */
public final class CatalogPages implements TypeLinks {

    /** What is served for one request. */
    record Page(MediaType type, String text) {

        static final Map<String, String> HEADERS = Map.of(
                HttpHeaders.VARY,
                HttpHeaders.ACCEPT,
                "Content-Security-Policy",
                "default-src 'none'; style-src 'unsafe-inline'");

        byte[] body() {
            return text.getBytes(StandardCharsets.UTF_8);
        }
    }

    private final String path;
    private final Supplier<String> basePath;
    private final @Nullable URI typeBaseUri;
    private final boolean sendsProblems;
    private final Supplier<Set<String>> ownCodes;
    private final Supplier<Map<String, CodeEntry>> entries;

    /**
     * Refuses a path that is no plain one.
     *
     * @param basePath gives the context path from the configuration, as no header of a request may shape a link
     * @param sendsProblems false where a format replaces the body, so that no example can be given
     */
    public CatalogPages(
            String path, Supplier<String> basePath, @Nullable URI typeBaseUri, boolean sendsProblems, Catalog catalog) {
        this.path = StringUtils.trimTrailingCharacter(path.strip(), '/');
        if (!this.path.matches("(/[\\w~-][\\w.~-]*)+")) {
            throw new ConfigurationMistake(
                    "handled.catalog.path is '" + path + "'.",
                    "Give a path of its own that starts with a slash and holds only letters, digits and . _ ~ -, such as /problems.");
        }
        this.basePath = SingletonSupplier.of(basePath);
        this.typeBaseUri = typeBaseUri;
        this.sendsProblems = sendsProblems;
        this.ownCodes = SingletonSupplier.of(() ->
                catalog.declared().stream().map(declared -> declared.code()).collect(Collectors.toSet()));
        this.entries = SingletonSupplier.of(() -> {
            Map<String, CodeEntry> byCode = new LinkedHashMap<>();
            CodeEntry.of(Stream.concat(catalog.declared().stream(), BuiltInCodes.all().stream())
                            .toList())
                    .stream()
                    .sorted(Comparator.comparing(entry -> !ownCodes.get().contains(entry.code())))
                    .forEach(entry -> byCode.putIfAbsent(entry.code(), entry));
            return byCode;
        });
    }

    String path() {
        return path;
    }

    @Override
    public @Nullable String of(String code, int status) {
        CodeEntry entry = entries.get().get(code);
        return entry != null && entry.status() == status
                ? basePath.get() + path + "/" + UriUtils.encode(code, StandardCharsets.UTF_8)
                : null;
    }

    /** The index where there is no code. */
    Page page(@Nullable String code, @Nullable String accept) {
        CodeEntry entry = code != null ? entries.get().get(code) : null;
        if (code != null && entry == null) {
            throw Problem.of(ErrorKind.NOT_FOUND).toStacklessException();
        }
        if (HttpFailures.wantsHtml(accept)) {
            String name = path.substring(path.lastIndexOf('/') + 1);
            return new Page(
                    new MediaType(MediaType.TEXT_HTML, StandardCharsets.UTF_8),
                    entry != null
                            ? Html.page(entry, example(entry), name)
                            : Html.index(entries.get().values(), ownCodes.get(), name));
        }
        return new Page(
                MediaType.APPLICATION_JSON,
                JsonObject.plain(
                        entry != null
                                ? json(entry)
                                : Map.of(
                                        "problems",
                                        entries.get().values().stream()
                                                .map(this::json)
                                                .toList())));
    }

    private Map<String, Object> example(CodeEntry entry) {
        return sendsProblems
                ? entry.example(
                        Wordings.type(entry.code(), entry.status(), typeBaseUri, this), basePath.get() + "/example")
                : Map.of();
    }

    private Map<String, Object> json(CodeEntry entry) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("code", entry.code());
        json.put("status", entry.status());
        json.put("title", entry.title());
        entry.description().ifPresent(text -> json.put("description", text));
        json.put("page", Objects.requireNonNull(of(entry.code(), entry.status())));
        json.put("retryable", entry.retryable());
        Map<String, String> members = new LinkedHashMap<>();
        entry.members()
                .forEach((name, type) -> members.put(name, JsonType.of(type).name()));
        json.put("members", members);
        if (sendsProblems) {
            json.put("example", example(entry));
        }
        return json;
    }
}
