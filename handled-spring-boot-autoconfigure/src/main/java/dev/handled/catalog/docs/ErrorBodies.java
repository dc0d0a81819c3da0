package dev.handled.catalog.docs;

import dev.handled.Result;
import dev.handled.http.ProblemFormat;
import dev.handled.internal.json.JsonWriters;
import dev.handled.outcome.Outcome;
import dev.handled.property.Violation;
import java.lang.reflect.Type;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.json.JsonParserFactory;
import org.springframework.context.i18n.LocaleContextHolder;
import org.springframework.http.MediaType;
import org.springframework.util.function.SingletonSupplier;

/** Finds out which body a problem is sent in: the standard one, or the envelope of the application's {@link ProblemFormat}. */
final class ErrorBodies {

    /**
     * One body that a problem may have.
     *
     * @param example plain maps, lists and values; null where no true example is known
     */
    record Body(
            String contentType, boolean standard, @Nullable Object example) {

        /** Whether the example has the code as one of its values, as text or as a number. */
        boolean shows(String code) {
            return standard || holds(example, code);
        }

        private static boolean holds(@Nullable Object value, String code) {
            Collection<?> parts =
                    value instanceof Map<?, ?> fields ? fields.values() : value instanceof List<?> many ? many : null;
            return parts != null
                    ? parts.stream().anyMatch(part -> holds(part, code))
                    : value != null && code.equals(value.toString());
        }
    }

    private static final Pattern UUIDS = Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");
    private static final Pattern TIMES =
            Pattern.compile("20\\d\\d([-/.])\\d\\d[-/.]\\d\\d([T ])\\d\\d:\\d\\d(:\\d\\d(\\.\\d+)?)?");
    private static final Pattern EPOCH_TIMES = Pattern.compile("\\b(\\d{10})(\\d{3})?(\\.\\d+)?\\b");

    private final AtomicBoolean explained = new AtomicBoolean();
    private final Supplier<Optional<ProblemFormat>> format;
    private final Supplier<Function<@Nullable Object, String>> mapper;

    ErrorBodies(BeanFactory beans) {
        this.format = SingletonSupplier.of(() ->
                Optional.ofNullable(beans.getBeanProvider(ProblemFormat.class).getIfUnique()));
        this.mapper = SingletonSupplier.of(() -> JsonWriters.forBodies(beans));
    }

    boolean hasFormat() {
        return format.get().isPresent();
    }

    Optional<Type> envelope() {
        return format.get().flatMap(ProblemFormat::bodyType);
    }

    /** Returns no body beside a format that does not name its type, and both if it may choose by the exception. */
    List<Body> of(CodeEntry entry, Map<String, Object> standardExample, Violation violation, Supplier<Locale> locale) {
        Body standard = new Body(MediaType.APPLICATION_PROBLEM_JSON_VALUE, true, standardExample);
        if (envelope().isEmpty()) {
            return hasFormat() ? List.of() : List.of(standard);
        }
        Locale language = locale.get();
        // On a thread of its own, the format cannot put the reader's MDC, request or user into a document that others
        // will get.
        FutureTask<List<Body>> run = new FutureTask<>(() -> {
            LocaleContextHolder.setLocale(language);
            return format(
                    entry,
                    standard,
                    new MadeUpProblem(entry, standardExample, violation, () -> language),
                    standardExample);
        });
        Thread thread = new Thread(null, run, "handled-example", 0, false);
        thread.setContextClassLoader(Thread.currentThread().getContextClassLoader());
        thread.start();
        return Result.of(run::get).orElseThrow();
    }

    private List<Body> format(
            CodeEntry entry, Body standard, MadeUpProblem problem, Map<String, Object> standardExample) {
        ProblemFormat own = format.get().orElseThrow();
        Body unknown = new Body(own.contentType().toString(), false, null);
        try {
            Outcome outcome = problem.outcome();
            ExampleFields fields = new ExampleFields(standardExample);
            Object body = own.body(fields, outcome, problem);
            if (problem.wasRead()) {
                explain("reads the exception", null);
            }
            if (body == null) {
                return problem.wasRead()
                        ? List.of(unknown, new Body(standard.contentType(), true, null))
                        : List.of(standard);
            }
            MediaType type = own.contentType(outcome, problem);
            Object example = problem.wasRead() ? null : example(body, type);
            return List.of(new Body(type.toString(), false, fields.withoutGuesses(example)));
        } catch (RuntimeException | LinkageError | AssertionError failed) {
            explain("fails on a made-up " + entry.code(), failed);
            return List.of(unknown);
        }
    }

    private void explain(String cause, @Nullable Throwable failure) {
        if (explained.compareAndSet(false, true)) {
            LogFactory.getLog(ProblemFormat.class)
                    .info("The ProblemFormat " + cause
                            + ", so such problems have no example in OpenAPI and the catalogue, and HandledCode is left out."
                            + (failure != null ? " It threw " + failure : ""));
        }
    }

    private @Nullable Object example(Object body, MediaType type) {
        if (!type.getSubtype().contains("json")) {
            return body instanceof String text ? repeatable(text) : null;
        }
        String json = body instanceof byte[] bytes
                ? new String(bytes, StandardCharsets.UTF_8)
                : body instanceof String text ? text : mapper.get().apply(body);
        return JsonParserFactory.getJsonParser()
                .parseList("[" + repeatable(json) + "]")
                .get(0);
    }

    /** Replaces the current time and random ids, so that a committed document does not change with every run. */
    private static String repeatable(String text) {
        long now = Instant.now().getEpochSecond();
        String fixed = TIMES.matcher(UUIDS.matcher(text).replaceAll("3fa85f64-5717-4562-b3fc-2c963f66afa6"))
                .replaceAll(time -> "2030" + time.group(1) + "01" + time.group(1) + "31" + time.group(2) + "12:00:00");
        return EPOCH_TIMES
                .matcher(fixed)
                .replaceAll(time -> Math.abs(Long.parseLong(time.group(1)) - now) > 3600
                        ? time.group()
                        : "1896091200" + (time.group(2) != null ? "000" : "") + (time.group(3) != null ? ".0" : ""));
    }
}
