package dev.handled.catalog.docs;

import dev.handled.http.HttpFailures;
import dev.handled.internal.catalog.BuiltInCodes;
import dev.handled.internal.catalog.DefaultProblemCatalog;
import dev.handled.internal.catalog.DefaultProblemType;
import dev.handled.internal.catalog.JsonType;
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
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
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
    private final ErrorBodies bodies;
    private final CatalogHtml html;
    private final Supplier<MessageLookup> messages;
    private final Supplier<List<CodeEntry>> own;
    private final Supplier<Map<String, CodeEntry>> entries;

    /** The statuses for which a code's page holds. Validation and a renamed class of statuses have several. */
    private final Supplier<Map<String, Set<Integer>>> statuses;

    /**
     * Validates the path, which must be a literal path without patterns.
     *
     * @param basePath supplies the context path from the configuration, so that no request header can influence a link
     */
    public CatalogPages(String path, Supplier<String> basePath, @Nullable URI typeBaseUri, ApplicationContext context) {
        this.path = StringUtils.trimTrailingCharacter(path.strip(), '/');
        if (!this.path.matches("(/[\\w~-][\\w.~-]*)+")) {
            throw new InvalidConfigurationException(
                    "handled.catalog.path is '" + path + "'.",
                    "Give a path of its own that starts with a slash and holds only letters, digits and . _ ~ -, such as /problems.");
        }
        this.basePath = SingletonSupplier.of(basePath);
        this.typeBaseUri = typeBaseUri;
        this.bodies = new ErrorBodies(context);
        boolean validationIs422 = ValidationStatusSetting.is422(context);
        this.html = new CatalogHtml(
                validationIs422,
                context.getEnvironment().getProperty("spring.application.name", ""),
                this.path.substring(this.path.lastIndexOf('/') + 1));
        this.messages = SingletonSupplier.of(() -> new MessageLookup(context));
        DefaultProblemCatalog catalog = context.getBean(DefaultProblemCatalog.class);
        Supplier<List<DefaultProblemType<?>>> builtIn = () -> BuiltInCodes.all().stream()
                .<DefaultProblemType<?>>map(catalog::asSent)
                .toList();
        this.own = SingletonSupplier.of(() -> ownEntries(catalog, builtIn.get(), context));
        this.entries = SingletonSupplier.of(() -> {
            Map<String, CodeEntry> byCode = new LinkedHashMap<>();
            Stream.concat(own.get().stream(), CodeEntry.of(builtIn.get()).stream())
                    .forEach(entry -> byCode.putIfAbsent(entry.code(), entry));
            return byCode;
        });
        this.statuses = SingletonSupplier.of(() -> {
            Map<String, Set<Integer>> byCode = new HashMap<>();
            entries.get().forEach((code, entry) -> byCode.put(code, new TreeSet<>(Set.of(entry.status()))));
            Stream.concat(
                            builtIn.get().stream(),
                            validationIs422 ? Stream.of(catalog.asSent(BuiltInCodes.validation422())) : Stream.empty())
                    .forEach(each -> byCode.computeIfAbsent(each.code(), code -> new TreeSet<>())
                            .add(each.status()));
            return byCode;
        });
    }

    private static List<CodeEntry> ownEntries(
            DefaultProblemCatalog catalog, List<DefaultProblemType<?>> builtIn, ApplicationContext context) {
        Set<String> general =
                BuiltInCodes.all().stream().map(each -> each.code()).collect(Collectors.toSet());
        // A built-in code is also sent for failures that lack the application's message and JSON fields, so it
        // keeps its built-in page.
        List<DefaultProblemType<?>> declared = context.getBean(CatalogScope.class)
                .problemsOf(catalog)
                .filter(each -> !general.contains(each.code()))
                .<DefaultProblemType<?>>map(catalog::asSent)
                .toList();
        Stream<DefaultProblemType<?>> renamedToThem = builtIn.stream()
                .filter(each -> declared.stream()
                        .anyMatch(other -> other.code().equals(each.code()) && other.status() == each.status()));
        return CodeEntry.of(Stream.concat(declared.stream(), renamedToThem).toList());
    }

    /** Maps the index URL and the page URLs to handlers. The function's argument is true for the index. */
    Map<String, Object> routesTo(Function<Boolean, Object> handler) {
        return Map.of(path, handler.apply(true), path + "/*", handler.apply(false));
    }

    @Override
    public @Nullable String of(String code, int status) {
        CodeEntry entry = entries.get().get(code);
        return entry != null && statusesOf(entry).contains(status) && entry.canHaveAPage()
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
                            ? html.page(entry, statusesOf(entry), example(entry, locale))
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
                                ? json(entry, locale)
                                : Map.of(
                                        "problems",
                                        entries.get().values().stream()
                                                .map(translate)
                                                .map(each -> json(each, locale))
                                                .toList())));
    }

    private Set<Integer> statusesOf(CodeEntry entry) {
        return statuses.get().getOrDefault(entry.code(), Set.of());
    }

    private @Nullable Object example(CodeEntry entry, Supplier<Locale> locale) {
        Map<String, Object> standard = entry.example(
                ProblemTypeUris.type(entry.code(), entry.status(), typeBaseUri, this),
                basePath.get() + "/example",
                CodeEntry.ANY_VIOLATION);
        return bodies.of(entry, standard, CodeEntry.ANY_VIOLATION, locale).stream()
                .findFirst()
                .map(ErrorBodies.Body::example)
                .orElse(null);
    }

    private Map<String, Object> json(CodeEntry entry, Supplier<Locale> locale) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("code", entry.code());
        json.put("status", entry.status());
        json.put("title", entry.title());
        entry.description().ifPresent(text -> json.put("description", text));
        Optional.ofNullable(of(entry.code(), entry.status())).ifPresent(page -> json.put("page", page));
        json.put("retryable", entry.retryable());
        Map<String, String> members = new LinkedHashMap<>();
        entry.fields()
                .forEach((name, type) -> members.put(name, JsonType.of(type).name()));
        json.put("members", members);
        entry.message().filter(text -> bodies.hasFormat()).ifPresent(text -> json.put("message", text));
        Optional.ofNullable(example(entry, locale)).ifPresent(example -> json.put("example", example));
        return json;
    }
}
