package dev.handled.autoconfigure;

import dev.handled.Handleable;
import dev.handled.internal.catalog.DefaultProblemType;
import dev.handled.internal.model.InvalidConfigurationException;
import dev.handled.internal.settings.HandledProperties.Mapping;
import dev.handled.property.ErrorCode;
import dev.handled.property.ErrorKind;
import dev.handled.property.PublicMessage;
import dev.handled.property.RateLimit;
import dev.handled.property.RetryHint;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.convert.DurationStyle;
import org.springframework.boot.logging.LogLevel;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;
import org.springframework.util.Assert;
import org.springframework.util.ClassUtils;
import org.springframework.util.CollectionUtils;
import org.springframework.util.StringUtils;

/** Parses and validates one entry of {@code handled.mappings}, accepting relaxed spellings of its values. */
final class MappingEntry {

    private static final boolean WEB =
            ClassUtils.isPresent("org.springframework.http.HttpStatusCode", MappingEntry.class.getClassLoader());

    final String name;
    final Class<? extends Throwable> type;
    final @Nullable String constraint;
    final @Nullable String sqlState;

    final List<String> upstreamCodes;

    /** The fields to send. Null if the entry has no such key, which for an upstream code passes on all. */
    final @Nullable List<String> members;

    final DefaultProblemType<?> declared;
    private final List<Object> properties = new ArrayList<>();
    private final boolean exposeMessage;

    MappingEntry(String name, Mapping mapping, @Nullable ClassLoader loader) {
        this.name = name;
        this.constraint = trimmed(mapping.constraint());
        this.sqlState = trimmed(mapping.sqlState());
        this.upstreamCodes = Objects.requireNonNullElse(mapping.upstreamCode(), List.<String>of()).stream()
                .filter(StringUtils::hasText)
                .map(String::strip)
                .distinct()
                .toList();
        this.members = mapping.members() != null
                ? mapping.members().stream()
                        .filter(StringUtils::hasText)
                        .map(String::strip)
                        .toList()
                : null;
        this.type = !upstreamCodes.isEmpty()
                ? checkedForUpstream(mapping)
                : isForDatabase() ? checkedForDatabase(mapping) : exceptionType(trimmed(mapping.exception()), loader);
        this.exposeMessage = mapping.exposeMessage();
        int status = addStatus(trimmed(mapping.status()), trimmed(mapping.kind()));
        if (!upstreamCodes.isEmpty() && (status == 0 || status == 401 || status >= 500)) {
            throw invalidEntry(
                    status == 0
                            ? "has an 'upstream-code' but no 'status'"
                            : "would pass on a called service's " + status + ", which is not your caller's mistake",
                    "Give the status that the called service sends with that code: a 4xx other than 401.");
        }
        String code = trimmed(mapping.code());
        if (code != null) {
            properties.add(new ErrorCode(code));
        }
        String message = trimmed(mapping.message());
        if (message != null && exposeMessage) {
            throw invalidEntry("has both 'message' and 'expose-message'", "Keep one of them.");
        }

        String retryAfter = trimmed(mapping.retryAfter());
        if (retryAfter != null) {
            properties.add(
                    status == 0 || status == 429
                            ? RateLimit.after(duration(retryAfter))
                            : RetryHint.after(duration(retryAfter)));
        }
        String level = trimmed(mapping.logLevel());
        if (level != null) {
            properties.add(logLevel(level));
        }
        this.declared = described(
                DefaultProblemType.of(name, type, status == 0 && retryAfter != null ? 429 : status, properties),
                message,
                mapping);
        if (declared.fixed().isEmpty() && declared.memberNames().isEmpty() && message == null && !exposeMessage) {
            throw invalidEntry("says nothing about " + subject(), "Give it a 'status' or a 'kind'.");
        }
    }

    boolean isForDatabase() {
        return constraint != null || sqlState != null;
    }

    boolean isForException() {
        return !isForDatabase() && upstreamCodes.isEmpty();
    }

    /** Returns what the entry declares for one of its upstream codes. */
    DefaultProblemType<?> declaredFor(String upstreamCode) {
        return declared.builtInCode().isPresent() ? declared.code(upstreamCode) : declared;
    }

    /** Says what the entry maps. Two entries with the same subject are a mistake. */
    List<String> subjects() {
        return upstreamCodes.isEmpty()
                ? List.of(subject())
                : upstreamCodes.stream()
                        .map(code -> "the upstream code " + code + " with the status " + declared.status())
                        .toList();
    }

    private Class<Exception> checkedForUpstream(Mapping mapping) {
        if (trimmed(mapping.exception()) != null || isForDatabase()) {
            throw invalidEntry(
                    "has an 'upstream-code' beside an 'exception', 'constraint' or 'sql-state'", "Keep one of them.");
        }
        if (mapping.exposeMessage()) {
            throw invalidEntry(
                    "would show the client's exception",
                    "Remove 'expose-message'. The called service's detail is passed on without it.");
        }
        return Exception.class;
    }

    private String subject() {
        return constraint != null
                ? "the constraint " + constraint.toLowerCase(Locale.ROOT)
                : sqlState != null ? "the SQL state " + sqlState.toUpperCase(Locale.ROOT) : type.getName();
    }

    private Class<Exception> checkedForDatabase(Mapping mapping) {
        if (trimmed(mapping.exception()) != null || (constraint != null && sqlState != null)) {
            throw invalidEntry("has more than one of 'exception', 'constraint' and 'sql-state'", "Keep one of them.");
        }
        if (sqlState != null && !sqlState.matches("[0-9A-Za-z]{5}")) {
            throw invalidEntry(
                    "has the sql-state '" + sqlState + "', which is not five letters or digits",
                    "Write it like 23503. In YAML, quote one that starts with 0.");
        }
        if (mapping.exposeMessage() || !CollectionUtils.isEmpty(members)) {
            throw invalidEntry(
                    "would show the database's own message or fields to clients",
                    "Remove 'expose-message' and 'members', and give a 'message'.");
        }
        return Exception.class;
    }

    private DefaultProblemType<?> described(DefaultProblemType<?> bare, @Nullable String message, Mapping mapping) {
        String title = trimmed(mapping.title());
        String description = trimmed(mapping.description());
        DefaultProblemType<?> all = message != null ? bare.plainMessage(message) : bare;
        all = title != null ? all.title(title) : all;
        all = description != null ? all.description(description) : all;
        if (!upstreamCodes.isEmpty()) {
            return all.relayed();
        }
        return members != null ? all.members(members.toArray(String[]::new)) : all;
    }

    Handleable answer(Throwable error) {
        List<Object> answer = declared.properties(error);
        String message = exposeMessage ? ownMessage(error) : null;
        if (StringUtils.hasText(message)) {
            answer.add(new PublicMessage(message));
        }
        return () -> answer;
    }

    private static @Nullable String ownMessage(Throwable error) {
        try {
            String message = error.getMessage();
            // new Exception(cause) uses cause.toString() as its message, which must not reach the client.
            return error.getCause() != null && error.getCause().toString().equals(message) ? null : message;
        } catch (RuntimeException broken) {
            return null;
        }
    }

    private Class<? extends Throwable> exceptionType(@Nullable String className, @Nullable ClassLoader loader) {
        if (className == null) {
            throw invalidEntry(
                    "has no 'exception'",
                    "Add the fully qualified name of the exception's class, or a 'constraint', an 'sql-state' or an 'upstream-code'.");
        }
        // Outer.Inner is Outer$Inner to a class loader, at any depth.
        for (String candidate = className; ; candidate = candidate.replaceFirst("\\.([^.]*)$", "\\$$1")) {
            try {
                Class<?> found = Class.forName(candidate, false, loader);
                if (!Throwable.class.isAssignableFrom(found)) {
                    throw invalidEntry(
                            "names " + className + ", which is not an exception",
                            "Name a subclass of Throwable, or declare a Handle bean.");
                }
                return found.asSubclass(Throwable.class);
            } catch (ClassNotFoundException | LinkageError missing) {
                if (!candidate.contains(".")) {
                    throw invalidEntry(
                            "names the class '" + className + "', which cannot be loaded",
                            "Give its fully qualified name, and check that its library is a dependency.");
                }
            }
        }
    }

    /** Returns the status, or 0 where the entry gives none. */
    private int addStatus(@Nullable String status, @Nullable String kind) {
        if (status != null && kind != null) {
            throw invalidEntry("has both 'status' and 'kind'", "Keep one of them.");
        }
        if (kind != null) {
            ErrorKind found = constant(ErrorKind.values(), kind)
                    .orElseThrow(() -> invalidEntry(
                            "has the unknown kind '" + kind + "'",
                            "Use one of " + names(ErrorKind.values()) + ", or give a 'status'."));
            properties.add(found);
            return found.httpStatus();
        }
        if (status == null) {
            return 0;
        }
        if (!WEB) {
            throw invalidEntry(
                    "has an HTTP status, but spring-web is not a dependency",
                    "Give a 'kind': one of " + names(ErrorKind.values()) + ".");
        }
        int number = Web.status(status);
        if (number < 400 || number > 599) {
            throw invalidEntry(
                    "has the status '" + status + "', which is not an error status",
                    "Use a number from 400 to 599 or a name such as not-found, or give a 'kind': one of "
                            + names(ErrorKind.values()) + ".");
        }
        properties.add(Web.property(number));
        return number;
    }

    private Duration duration(String text) {
        try {
            Duration retryAfter = DurationStyle.detectAndParse(text.replace(" ", ""), ChronoUnit.SECONDS);
            Assert.isTrue(!retryAfter.isNegative(), "The retry delay is negative");
            return retryAfter;
        } catch (IllegalArgumentException invalid) {
            throw invalidEntry(
                    "has the retry-after '" + text + "', which is not a duration",
                    "Write it like 30, 30s, 500ms or 2m.");
        }
    }

    private LogLevel logLevel(String text) {
        // YAML reads a bare "off" as false.
        String level = text.equals("false") ? "off" : text.equalsIgnoreCase("warning") ? "warn" : text;
        return constant(LogLevel.values(), level)
                .orElseThrow(() -> invalidEntry(
                        "has the unknown log-level '" + text + "'", "Use one of " + names(LogLevel.values()) + "."));
    }

    private InvalidConfigurationException invalidEntry(String what, String action) {
        return new InvalidConfigurationException(name + " " + what + ".", action);
    }

    /** A properties file keeps trailing spaces, and a key with no value counts as absent. */
    private static @Nullable String trimmed(@Nullable String text) {
        return StringUtils.hasText(text) ? text.strip() : null;
    }

    private static <E extends Enum<E>> Optional<E> constant(E[] constants, String text) {
        return Arrays.stream(constants)
                .filter(constant -> letters(constant.name()).equals(letters(text)))
                .findFirst();
    }

    private static String letters(String text) {
        return text.replaceAll("[\\s\\u00a0_'-]", "").toLowerCase(Locale.ROOT);
    }

    private static String names(Enum<?>[] constants) {
        return Arrays.stream(constants)
                .map(constant -> constant.name().toLowerCase(Locale.ROOT).replace('_', '-'))
                .collect(Collectors.joining(", "));
    }

    /** Loaded only where spring-web is present. */
    private static final class Web {

        /** Reads {@code 404}, {@code not-found} or {@code 404 Not Found}; returns 0 for anything else. */
        static int status(String text) {
            String trimmed = letters(text);
            if (trimmed.matches("\\d{3}") && !text.startsWith("-")) {
                return Integer.parseInt(trimmed);
            }
            for (HttpStatus known : HttpStatus.values()) {
                for (String name : List.of(letters(known.name()), letters(known.getReasonPhrase()))) {
                    if (trimmed.equals(name) || trimmed.equals(known.value() + name)) {
                        return known.value();
                    }
                }
            }
            return 0;
        }

        static Object property(int status) {
            return HttpStatusCode.valueOf(status);
        }
    }
}
