package dev.handled.catalog.docs;

import dev.handled.internal.catalog.DefaultProblemType;
import dev.handled.internal.catalog.JsonType;
import dev.handled.internal.model.StandardFields;
import dev.handled.internal.spring.ErrorResponses;
import dev.handled.internal.text.MessageLookup;
import dev.handled.internal.text.MessagePlaceholders;
import dev.handled.property.Violation;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

/**
 * The client-facing documentation of one error code and status, which several declarations may share. It exposes no class
 * names.
 *
 * @param arguments the named placeholders of an enum's message, which are also sent as JSON fields
 */
record CodeEntry(
        String code,
        int status,
        List<DefaultProblemType<?>> declarations,
        Optional<String> declaredTitle,
        Optional<String> description,
        Optional<String> message,
        Set<String> arguments) {

    /** The violation of an example that belongs to no operation. */
    static final Violation ANY_VIOLATION = Violation.pointer("/name", "not_blank", "must not be blank");

    /** Stands for a value that an example cannot know. */
    private static final String ELIDED = "…";

    /**
     * Returns one entry for each status and code, sorted in that order. The title and the description each come from
     * the first declaration that has one.
     */
    static List<CodeEntry> of(Collection<DefaultProblemType<?>> declared) {
        return grouped(declared, each -> List.of(each.status(), each.code())).stream()
                .sorted(Comparator.comparingInt(CodeEntry::status).thenComparing(CodeEntry::code))
                .toList();
    }

    /** Returns an entry for each enum constant with this code, since each has its own message, and one for all other declarations. */
    List<CodeEntry> variants() {
        return grouped(
                declarations, each -> each.constant() != null ? List.of(each.errorType(), each.constant()) : List.of());
    }

    private static List<CodeEntry> grouped(
            Collection<DefaultProblemType<?>> declared, Function<DefaultProblemType<?>, List<?>> key) {
        return declared.stream()
                .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(CodeEntry::merged)
                .toList();
    }

    /** Merges declarations that have one code. */
    static CodeEntry merged(List<DefaultProblemType<?>> same) {
        DefaultProblemType<?> first = same.get(0);
        return new CodeEntry(
                first.code(),
                first.status(),
                same,
                same.stream().flatMap(each -> each.title().stream()).findFirst(),
                same.stream().flatMap(each -> each.description().stream()).findFirst(),
                first.message().map(text -> first.isOfAnEnumBean() ? elided(text) : text),
                same.stream()
                        .flatMap(each -> each.argumentNames().stream())
                        .collect(Collectors.toCollection(TreeSet::new)));
    }

    /** Returns the declared JSON fields. */
    Map<String, ResolvableType> members() {
        Map<String, ResolvableType> members = new LinkedHashMap<>();
        declarations.forEach(
                each -> each.memberTypes().forEach((name, type) -> members.merge(name, type, CodeEntry::common)));
        return members;
    }

    /** Returns the {@link #members} and the {@link #arguments}. */
    Map<String, ResolvableType> fields() {
        Map<String, ResolvableType> fields = members();
        arguments.stream()
                .filter(name -> !StandardFields.NAMES.contains(name))
                .forEach(name -> fields.put(name, ResolvableType.forClass(Object.class)));
        return fields;
    }

    boolean retryable() {
        return declarations.get(0).outcome().retryable();
    }

    /** Whether a response with this code can have a {@code Retry-After} header. */
    boolean waits() {
        return status == 429
                || status == 503
                || declarations.stream()
                        .anyMatch(each -> each.outcome().retryAfter().isPresent());
    }

    boolean listsErrors() {
        return declarations.stream().anyMatch(DefaultProblemType::listsErrors);
    }

    String title() {
        return declaredTitle.orElseGet(() -> ErrorResponses.titleOf(status));
    }

    /** Says in one line what the code means. The constants of an enum mostly have only a message. */
    String summary() {
        return description
                .or(() -> declaredTitle)
                .or(() -> message.filter(text -> members().isEmpty()))
                .orElseGet(this::title);
    }

    /** Applies the application's translations, by the same keys as a response. */
    CodeEntry translated(MessageLookup messages, Supplier<Locale> locale) {
        DefaultProblemType<?> first = declarations.get(0);
        Function<String, Optional<String>> byOldCode =
                prefix -> first.builtInCode().flatMap(old -> messages.find(prefix + old, null, locale));
        Function<String, Optional<String>> byCode =
                prefix -> messages.find(prefix + code, null, locale).or(() -> byOldCode.apply(prefix));
        Optional<String> byKey = first.messageKey().flatMap(key -> messages.find(key, null, locale));
        Optional<String> detail = byCode.apply("handled.detail.")
                .filter(text -> !first.keptItsMessage()
                        || byOldCode.apply("handled.detail.").isPresent())
                .or(() -> byKey.flatMap(text -> text.contains("{0")
                        ? messages.find(
                                first.messageKey().orElseThrow(),
                                Collections.nCopies(10, ELIDED).toArray(),
                                locale)
                        : Optional.of(text)));
        Set<String> named = new TreeSet<>(arguments);
        byKey.filter(text -> first.takesArguments())
                .map(MessagePlaceholders::in)
                .ifPresent(named::addAll);
        return new CodeEntry(
                code,
                status,
                declarations,
                byCode.apply("handled.title.").or(() -> declaredTitle),
                byCode.apply("handled.description.").or(() -> description),
                detail.map(text -> members().isEmpty() ? elided(text) : text).or(() -> message),
                named);
    }

    private static String elided(String message) {
        return MessagePlaceholders.fillFrom(message, Map.of(), unfilled -> ELIDED);
    }

    /** Returns the type of a JSON field that two errors share, or {@code Object} if their types differ. */
    static ResolvableType common(ResolvableType one, ResolvableType other) {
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

    /** Returns an example of the standard body. The violation is shown if the code has {@code errors}. */
    Map<String, Object> example(@Nullable String type, String instance, Violation violation) {
        Map<String, Object> samples = new LinkedHashMap<>();
        Map<String, Object> shown = new HashMap<>();
        members().forEach((name, member) -> {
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
        if (retryable()) {
            body.put("retryable", true);
        }
        if (waits()) {
            body.put("retryAfter", 30L);
        }
        if (listsErrors()) {
            String place = violation.in() == Violation.In.BODY
                    ? "pointer"
                    : violation.in().name().toLowerCase(Locale.ROOT);
            body.put(
                    "errors",
                    List.of(new TreeMap<>(
                            Map.of(place, violation.name(), "code", violation.code(), "detail", violation.detail()))));
        }
        if (status >= 500) {
            body.put("errorId", "5f0c9d2e71ab3c44");
        }
        body.putAll(samples);
        arguments.stream()
                .filter(name -> !StandardFields.NAMES.contains(name))
                .forEach(name -> body.putIfAbsent(name, ELIDED));
        return body;
    }
}
