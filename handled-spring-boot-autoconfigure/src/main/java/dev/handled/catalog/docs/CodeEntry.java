package dev.handled.catalog.docs;

import dev.handled.internal.catalog.DefaultProblemType;
import dev.handled.internal.spring.ErrorResponses;
import dev.handled.internal.text.MessageLookup;
import dev.handled.internal.text.MessagePlaceholders;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Currency;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

/**
 * The client-facing documentation of one error code, which several error types may share. It exposes no class names.
 *
 * @param waits whether a response with this code can have a {@code Retry-After} header
 */
record CodeEntry(
        String code,
        int status,
        Optional<String> declaredTitle,
        Optional<String> description,
        Optional<String> message,
        Optional<String> messageKey,
        Map<String, ResolvableType> members,
        boolean retryable,
        boolean waits) {

    /** Stands for a value that an example cannot know. */
    private static final String ELIDED = "…";

    /**
     * Returns one entry for each status and code, sorted in that order. The title and the description each come from
     * the first declaration that has one.
     */
    public static List<CodeEntry> of(Collection<DefaultProblemType<?>> declared) {
        Map<List<Object>, List<DefaultProblemType<?>>> shared = new LinkedHashMap<>();
        declared.forEach(each -> shared.computeIfAbsent(List.of(each.status(), each.code()), key -> new ArrayList<>())
                .add(each));
        return shared.values().stream()
                .map(CodeEntry::merged)
                .sorted(Comparator.comparingInt(CodeEntry::status).thenComparing(CodeEntry::code))
                .toList();
    }

    private static CodeEntry merged(List<DefaultProblemType<?>> same) {
        DefaultProblemType<?> first = same.get(0);
        Map<String, ResolvableType> members = new LinkedHashMap<>();
        same.forEach(each -> each.accessors().forEach((name, accessor) -> {
            ResolvableType type = ResolvableType.forMethodReturnType(accessor, each.errorType());
            members.merge(name, sentAs(type), CodeEntry::common);
        }));
        return new CodeEntry(
                first.code(),
                first.status(),
                same.stream().flatMap(each -> each.title().stream()).findFirst(),
                same.stream().flatMap(each -> each.description().stream()).findFirst(),
                first.message().map(text -> first.isOfAnEnumBean() ? elided(text) : text),
                first.messageKey(),
                members,
                first.outcome().retryable(),
                first.status() == 429
                        || first.status() == 503
                        || same.stream()
                                .anyMatch(each -> each.outcome().retryAfter().isPresent()));
    }

    String title() {
        return declaredTitle.orElseGet(() -> ErrorResponses.titleOf(status));
    }

    /** Says in one line what the code means. The constants of an enum mostly have only a message. */
    String summary() {
        return description
                .or(() -> declaredTitle)
                .or(() -> message.filter(text -> members.isEmpty()))
                .orElseGet(this::title);
    }

    /** Applies the application's translations, by the same keys as a response. */
    CodeEntry translated(MessageLookup messages, Supplier<Locale> locale) {
        Object[] arguments = Collections.nCopies(10, ELIDED).toArray();
        Optional<String> detail = messages.find("handled.detail." + code, null, locale)
                .or(() -> messageKey.flatMap(key -> messages.find(key, null, locale)
                        .flatMap(text ->
                                text.contains("{0") ? messages.find(key, arguments, locale) : Optional.of(text))));
        return new CodeEntry(
                code,
                status,
                messages.find("handled.title." + code, null, locale).or(() -> declaredTitle),
                messages.find("handled.description." + code, null, locale).or(() -> description),
                detail.map(text -> members.isEmpty() ? elided(text) : text).or(() -> message),
                messageKey,
                members,
                retryable,
                waits);
    }

    private static String elided(String message) {
        return MessagePlaceholders.fillFrom(message, Map.of(), unfilled -> ELIDED);
    }

    private static ResolvableType sentAs(ResolvableType type) {
        ResolvableType held = type.toClass() == Optional.class ? type.getGeneric() : type;
        Class<?> plain = Map.<Class<?>, Class<?>>of(
                        OptionalInt.class,
                        Integer.class,
                        OptionalLong.class,
                        Long.class,
                        OptionalDouble.class,
                        Double.class,
                        Currency.class,
                        String.class,
                        Locale.class,
                        String.class,
                        ZoneId.class,
                        String.class)
                .get(held.toClass());
        return plain != null ? ResolvableType.forClass(plain) : held;
    }

    /** Returns the type of a JSON field that two errors share, or {@code Object} if their types differ. */
    public static ResolvableType common(ResolvableType one, ResolvableType other) {
        boolean same = one.toString().equals(other.toString())
                || (!one.hasGenerics()
                        && ClassUtils.resolvePrimitiveIfNecessary(one.toClass())
                                == ClassUtils.resolvePrimitiveIfNecessary(other.toClass()));
        return same ? one : ResolvableType.forClass(Object.class);
    }

    /** Whether the code can be a path segment. Servers and firewalls reject these characters even when encoded. */
    boolean canHaveAPage() {
        return !code.matches("(?s).*[/\\\\;%\\p{Cc}].*|\\.+");
    }

    /** Returns an example response body. */
    public Map<String, Object> example(@Nullable String type, String instance) {
        Map<String, Object> samples = new LinkedHashMap<>();
        Map<String, Object> shown = new HashMap<>();
        members.forEach((name, member) -> {
            Object sample = JsonType.of(member).sample();
            shown.put(name, sample == null || sample instanceof List ? ELIDED : sample);
            if (sample != null) {
                samples.put(name, sample);
            }
        });
        Map<String, Object> body = new LinkedHashMap<>();
        if (type != null) {
            body.put("type", type);
        }
        body.put("title", title());
        body.put("status", status);
        message.ifPresent(text -> body.put("detail", MessagePlaceholders.fill(text, shown)));
        body.put("instance", instance);
        body.put("code", code);
        if (retryable) {
            body.put("retryable", true);
        }
        if (waits) {
            body.put("retryAfter", 30);
        }
        if (code.equals("invalid_input")) {
            body.put(
                    "errors",
                    List.of(new TreeMap<>(
                            Map.of("pointer", "/name", "code", "not_blank", "detail", "must not be blank"))));
        }
        if (status >= 500) {
            body.put("errorId", "5f0c9d2e71ab3c44");
        }
        body.putAll(samples);
        return body;
    }
}
