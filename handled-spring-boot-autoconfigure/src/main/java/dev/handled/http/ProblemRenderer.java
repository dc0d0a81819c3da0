package dev.handled.http;

import dev.handled.internal.http.AdapterExchange;
import dev.handled.internal.http.RecordedExceptions;
import dev.handled.internal.model.RetryHeadersSetting;
import dev.handled.outcome.FailureReporter;
import dev.handled.outcome.Outcome;
import dev.handled.outcome.OutcomeResolver;
import java.net.URI;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.util.ClassUtils;
import org.springframework.util.MultiValueMap;
import org.springframework.util.function.SingletonSupplier;

/** Turns an error into a logged, counted HTTP response. Both web stacks write what it gives them. */
public final class ProblemRenderer {

    private static final boolean TRACING =
            ClassUtils.isPresent("io.micrometer.tracing.Tracer", ProblemRenderer.class.getClassLoader());

    private final OutcomeResolver resolver;
    private final FailureReporter reporter;
    private final ProblemHeadersFactory headers;
    private final Supplier<ProblemBodyFactory> body;
    private final Supplier<ProblemFormatter> formatting;

    /**
     * What an application can set.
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
        // Found at the first failure, since a customizer may depend on a bean that depends on this one.
        this.body = SingletonSupplier.of(() -> new ProblemBodyFactory(settings, resolver, beans));
        this.formatting = SingletonSupplier.of(() -> new ProblemFormatter(beans));
    }

    /** Decides what an error means, without logging or counting it. */
    public Outcome decide(Object error) {
        return resolver.resolve(error);
    }

    /** Logs and counts the failure, and builds its response. */
    public ProblemResponse respond(Outcome outcome, ProblemExchange exchange) {
        String errorId = report(outcome, exchange, "");
        MultiValueMap<String, String> sent = headers.of(outcome, exchange);
        int status = outcome.status();
        if (status < 200 || status == 204 || status == 205 || status == 304) {
            return new ProblemResponse(status, sent, MediaType.APPLICATION_PROBLEM_JSON, new byte[0]);
        }
        ProblemFields members =
                body.get().of(outcome, exchange, sent.getFirst(HttpHeaders.RETRY_AFTER), traceId(exchange), errorId);
        return formatting.get().respond(members, outcome, sent, exchange);
    }

    /** Logs and counts a failure that came too late to be answered. */
    public void reportLate(Outcome outcome, ProblemExchange exchange) {
        report(outcome, exchange, ", whose reply was already committed,");
    }

    /** Notes that the client went away. */
    public void reportClientLeft(ProblemExchange exchange) {
        reporter.reportClientLeft(() -> exchange.method() + " " + RequestPaths.toUriReference(exchange.path()));
    }

    private @Nullable String report(Outcome outcome, ProblemExchange exchange, String remark) {
        if (exchange instanceof AdapterExchange own) {
            own.markSpan(outcome.status() >= 500 ? HttpFailures.unwrapped(RecordedExceptions.of(outcome)) : null);
        }
        if (outcome.error() instanceof Throwable error) {
            exchange.observation().ifPresent(context -> context.setError(HttpFailures.unwrapped(error)));
        }
        return resolver.report(outcome, () -> operation(outcome, exchange) + remark)
                .orElse(null);
    }

    private static String operation(Outcome outcome, ProblemExchange exchange) {
        String path = RequestPaths.toUriReference(exchange.path());
        String traceId = traceId(exchange);
        // A rejected value may be a part of the path.
        String where = outcome.status() == 400 || outcome.status() == 422
                ? exchange.route().orElse(path)
                : path;
        return exchange.method() + " " + where + (traceId != null ? " traceId=" + traceId : "");
    }

    private static @Nullable String traceId(ProblemExchange exchange) {
        return TRACING ? exchange.observation().map(TraceIds::of).orElse(null) : null;
    }
}
