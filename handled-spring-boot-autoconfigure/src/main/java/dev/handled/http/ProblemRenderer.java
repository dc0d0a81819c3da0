package dev.handled.http;

import dev.handled.internal.http.AdapterExchange;
import dev.handled.internal.http.RecordedExceptions;
import dev.handled.internal.http.UserLookupFailures;
import dev.handled.internal.model.RetryHeadersSetting;
import dev.handled.outcome.FailureReporter;
import dev.handled.outcome.Outcome;
import dev.handled.outcome.OutcomeResolver;
import dev.handled.outcome.ProblemTexts;
import dev.handled.property.Violation;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.util.ClassUtils;
import org.springframework.util.MultiValueMap;
import org.springframework.util.function.SingletonSupplier;

/**
 * Logs and counts an error and builds its HTTP response, which the Spring MVC and WebFlux adapters then write. Most
 * applications use {@code ProblemWriter} or {@code ReactiveProblemWriter} instead. Inject this bean to write the
 * response some other way:
 *
 * <pre>{@code
 * ProblemResponse response = renderer.respond(renderer.decide(error), exchange);
 * }</pre>
 *
 * <p>{@code Retry-After} is sent once, and is between 0 and 2,147,483,647 seconds. If no delay is known, a value that
 * is already on the response stays. An {@code HttpHeaders} property can change {@code Cache-Control}, except for a
 * 429. Line breaks in its values become spaces.
 *
 * @since 0.1.0
 */
public final class ProblemRenderer {

    private static final boolean TRACING =
            ClassUtils.isPresent("io.micrometer.tracing.Tracer", ProblemRenderer.class.getClassLoader());

    private final OutcomeResolver resolver;
    private final FailureReporter reporter;
    private final ProblemHeadersFactory headers;
    private final Supplier<ProblemBodyFactory> body;
    private final Supplier<ProblemFormatter> formatting;

    /**
     * The renderer's settings, which the auto-configuration reads from the {@code handled.*} properties.
     *
     * @param typeBaseUri what comes before the code in {@code type}, or null for no type
     * @param wwwAuthenticate the challenge for a 401 that has none, or empty to send none
     * @param includeCauses whether the body shows the chain of causes, which only a developer should see
     */
    public record Settings(
            @Nullable URI typeBaseUri, String wwwAuthenticate, QuotaHeaders quotaHeaders, boolean includeCauses) {}

    /** The bean factory supplies the JSON mapper, the message source, the customizers and the format, where there are any. */
    public ProblemRenderer(
            Function<Object, Outcome> decider, FailureReporter reporter, Settings settings, BeanFactory beans) {
        this.resolver = new OutcomeResolver(decider, reporter, beans);
        this.reporter = reporter;
        this.headers = new ProblemHeadersFactory(settings, RetryHeadersSetting.isOn(beans));
        // Resolved at the first failure, because a customizer may depend on a bean that depends on this renderer.
        this.body = SingletonSupplier.of(() -> new ProblemBodyFactory(settings, beans));
        this.formatting = SingletonSupplier.of(() -> new ProblemFormatter(beans));
    }

    /** Resolves the outcome of an error, without logging or counting it. */
    public Outcome decide(Object error) {
        return UserLookupFailures.orOutage(resolver.resolve(error), resolver::resolve);
    }

    /** Logs and counts the failure, and builds its response. */
    public ProblemResponse respond(Outcome outcome, ProblemExchange exchange) {
        observe(outcome, exchange);
        Optional<String> errorId = resolver.report(outcome, () -> operation(outcome, exchange));
        MultiValueMap<String, String> sent = headers.of(outcome, exchange);
        int status = outcome.status();
        if (status < 200 || status == 204 || status == 205 || status == 304) {
            return new ProblemResponse(status, sent, MediaType.APPLICATION_PROBLEM_JSON, new byte[0], null);
        }
        ProblemTexts texts = resolver.describe(outcome, exchange::locale);
        texts.language()
                .or(() -> exchange instanceof AdapterExchange own
                                && outcome.property(Violation.class).isPresent()
                        ? own.translation()
                        : Optional.empty())
                .ifPresent(language -> sent.putIfAbsent(HttpHeaders.CONTENT_LANGUAGE, List.of(language.getLanguage())));
        ProblemFields fields = body.get()
                .of(
                        outcome,
                        texts,
                        resolver.fields(outcome, texts, errorId),
                        exchange,
                        sent.getFirst(HttpHeaders.RETRY_AFTER),
                        traceId(exchange));
        return formatting.get().respond(fields, outcome, sent, exchange);
    }

    /** Logs and counts a failure that occurred after the response was committed. */
    public void reportLate(Outcome outcome, ProblemExchange exchange) {
        observe(outcome, exchange);
        resolver.reportUnseen(outcome, () -> operation(outcome, exchange) + ", whose response was already committed,");
    }

    /** Logs that the client disconnected. */
    public void reportClientLeft(ProblemExchange exchange) {
        reporter.reportClientLeft(() -> exchange.method() + " " + RequestPaths.toUriReference(exchange.path()));
    }

    private static void observe(Outcome outcome, ProblemExchange exchange) {
        if (exchange instanceof AdapterExchange own) {
            own.markSpan(outcome.status() >= 500 ? HttpFailures.unwrapped(RecordedExceptions.of(outcome)) : null);
        }
        if (outcome.error() instanceof Throwable error) {
            exchange.observation().ifPresent(context -> context.setError(HttpFailures.unwrapped(error)));
        }
    }

    private static String operation(Outcome outcome, ProblemExchange exchange) {
        String path = RequestPaths.toUriReference(exchange.path());
        String traceId = traceId(exchange);
        // Log the route instead of the path, which may contain a rejected value.
        String where = outcome.status() == 400 || outcome.status() == 422
                ? exchange.route().orElse(path)
                : path;
        return exchange.method() + " " + where + (traceId != null ? " traceId=" + traceId : "");
    }

    private static @Nullable String traceId(ProblemExchange exchange) {
        return TRACING ? exchange.observation().map(TraceIds::of).orElse(null) : null;
    }
}
