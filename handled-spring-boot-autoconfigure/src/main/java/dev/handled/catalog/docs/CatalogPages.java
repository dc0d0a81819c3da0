package dev.handled.catalog.docs;

import dev.handled.http.HttpFailures;
import dev.handled.internal.catalog.BuiltInCodes;
import dev.handled.internal.catalog.DefaultProblemCatalog;
import dev.handled.internal.http.ProblemTypeUris;
import dev.handled.internal.http.TypeLinks;
import dev.handled.internal.model.InvalidConfigurationException;
import dev.handled.internal.model.ValidationStatusSetting;
import dev.handled.internal.text.JsonObject;
import dev.handled.internal.text.MessageLookup;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.MediaType;
import org.springframework.util.StringUtils;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.server.MethodNotAllowedException;
import org.springframework.web.util.UriUtils;

/** The catalogue, for either web stack: an index, and a page for each code. */
final class CatalogPages implements TypeLinks {

    /** The content type and body of one catalogue response. */
    record Page(MediaType type, String text) {

        static final Map<String, String> HEADERS = Map.of(
                HttpHeaders.VARY,
                HttpHeaders.ACCEPT + ", " + HttpHeaders.ACCEPT_LANGUAGE,
                "Content-Security-Policy",
                "default-src 'none'; style-src 'unsafe-inline'");

        byte[] body() {
            return text.getBytes(StandardCharsets.UTF_8);
        }
    }

    /** The handler mapping's order: after the application's controllers and before its static resources. */
    static final int ORDER = 1;

    private static final List<HttpMethod> METHODS = List.of(HttpMethod.GET, HttpMethod.HEAD);

    private final String path;
    private final Supplier<String> basePath;
    private final @Nullable URI typeBaseUri;
    private final boolean sendsProblems;
    private final boolean validationIs422;
    private final CatalogHtml html;
    private final Supplier<MessageLookup> messages;
    private final Supplier<List<CodeEntry>> own;
    private final Supplier<Map<String, CodeEntry>> entries;

    /**
     * Validates the path, which must be a literal path without patterns.
     *
     * @param basePath supplies the context path from the configuration, so that no request header can influence a link
     * @param sendsProblems false if a {@code ProblemFormat} replaces the body, in which case pages show no example
     */
    public CatalogPages(
            String path,
            Supplier<String> basePath,
            @Nullable URI typeBaseUri,
            boolean sendsProblems,
            ApplicationContext context) {
        this.path = StringUtils.trimTrailingCharacter(path.strip(), '/');
        if (!this.path.matches("(/[\\w~-][\\w.~-]*)+")) {
            throw new InvalidConfigurationException(
                    "handled.catalog.path is '" + path + "'.",
                    "Give a path of its own that starts with a slash and holds only letters, digits and . _ ~ -, such as /problems.");
        }
        this.basePath = SingletonSupplier.of(basePath);
        this.typeBaseUri = typeBaseUri;
        this.sendsProblems = sendsProblems;
        this.validationIs422 = ValidationStatusSetting.is422(context);
        this.html = new CatalogHtml(
                validationIs422,
                context.getEnvironment().getProperty("spring.application.name", ""),
                this.path.substring(this.path.lastIndexOf('/') + 1));
        this.messages = SingletonSupplier.of(() -> new MessageLookup(context));
        DefaultProblemCatalog catalog = context.getBean(DefaultProblemCatalog.class);
        this.own = SingletonSupplier.of(() -> {
            Set<String> general =
                    BuiltInCodes.all().stream().map(builtIn -> builtIn.code()).collect(Collectors.toSet());
            // A built-in code is also sent for failures that lack the application's message and JSON fields, so it
            // keeps its built-in page.
            return CodeEntry.of(catalog.declared().stream()
                    .filter(declared -> !general.contains(declared.code()))
                    .toList());
        });
        this.entries = SingletonSupplier.of(() -> {
            Map<String, CodeEntry> byCode = new LinkedHashMap<>();
            Stream.concat(own.get().stream(), CodeEntry.of(BuiltInCodes.all()).stream())
                    .forEach(entry -> byCode.putIfAbsent(entry.code(), entry));
            return byCode;
        });
    }

    /** Maps the index URL and the page URLs to handlers. The function's argument is true for the index. */
    Map<String, Object> routesTo(Function<Boolean, Object> handler) {
        return Map.of(path, handler.apply(true), path + "/*", handler.apply(false));
    }

    @Override
    public @Nullable String of(String code, int status) {
        CodeEntry entry = entries.get().get(code);
        return entry != null
                        && (entry.status() == status
                                || (status == 422 && validationIs422 && code.equals("invalid_input")))
                        && entry.canHaveAPage()
                ? basePath.get() + path + "/" + UriUtils.encode(code, StandardCharsets.UTF_8)
                : null;
    }

    Page page(HttpMethod method, boolean index, String rawPath, @Nullable String accept, Supplier<Locale> locale) {
        if (!METHODS.contains(method)) {
            throw new MethodNotAllowedException(method, METHODS);
        }
        String code =
                index ? null : UriUtils.decode(rawPath.substring(rawPath.lastIndexOf('/') + 1), StandardCharsets.UTF_8);
        UnaryOperator<CodeEntry> translate = each -> each.translated(messages.get(), locale);
        CodeEntry entry =
                Optional.ofNullable(code).map(entries.get()::get).map(translate).orElse(null);
        if (code != null && entry == null) {
            throw Problem.of(ErrorKind.NOT_FOUND).toStacklessException();
        }
        if (HttpFailures.wantsHtml(accept)) {

            return new Page(
                    new MediaType(MediaType.TEXT_HTML, StandardCharsets.UTF_8),
                    entry != null
                            ? html.page(entry, example(entry))
                            : html.index(
                                    own.get().stream().map(translate).toList(),
                                    entries.get().values().stream()
                                            .filter(each -> !own.get().contains(each))
                                            .map(translate)
                                            .toList()));
        }
        return new Page(
                MediaType.APPLICATION_JSON,
                JsonObject.plain(
                        entry != null
                                ? json(entry)
                                : Map.of(
                                        "problems",
                                        entries.get().values().stream()
                                                .map(translate)
                                                .map(this::json)
                                                .toList())));
    }

    private Map<String, Object> example(CodeEntry entry) {
        return sendsProblems
                ? entry.example(
                        ProblemTypeUris.type(entry.code(), entry.status(), typeBaseUri, this),
                        basePath.get() + "/example")
                : Map.of();
    }

    private Map<String, Object> json(CodeEntry entry) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("code", entry.code());
        json.put("status", entry.status());
        json.put("title", entry.title());
        entry.description().ifPresent(text -> json.put("description", text));
        Optional.ofNullable(of(entry.code(), entry.status())).ifPresent(page -> json.put("page", page));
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
