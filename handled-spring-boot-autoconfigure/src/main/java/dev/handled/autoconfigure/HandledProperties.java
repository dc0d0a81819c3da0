package dev.handled.autoconfigure;

import dev.handled.http.QuotaHeaders;
import java.net.URI;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.convert.DurationUnit;
import org.springframework.boot.logging.LogLevel;

/**
 * The settings of the starter. A key that is not among them stops start-up.
 *
 * @param enabled Whether to set up the registry and answer errors.
 * @param mappings Answers for exceptions that need no code. Each has 'exception' and any of 'status' or 'kind', 'code', 'message' or 'expose-message', 'retry-after' and 'log-level'.
 * @param typeBaseUri URI that each error code is appended to, to make the 'type' member. Without it no type is sent.
 * @param wwwAuthenticate WWW-Authenticate header of a 401 that has none. Empty sends no header.
 * @param quotaHeaders Headers in which the quota of a rate limit is sent.
 * @param includeCauses Whether bodies show the chain of causes. For local development only.
 * @param logLevels Log level by status or class of status, such as 404 or 5xx. Otherwise 500 is logged at ERROR, other 5xx at WARN and the rest at DEBUG.
 */
@ConfigurationProperties("handled")
record HandledProperties(
        @DefaultValue("true") boolean enabled,
        @DefaultValue List<Mapping> mappings,
        @Nullable URI typeBaseUri,
        @DefaultValue("Bearer") String wwwAuthenticate,
        @DefaultValue("none") QuotaHeaders quotaHeaders,
        @DefaultValue("false") boolean includeCauses,
        @DefaultValue Map<String, LogLevel> logLevels,
        @DefaultValue Upstream upstream,
        @DefaultValue Resilience resilience,
        @DefaultValue Data data,
        @DefaultValue Retry retry,
        @DefaultValue Openapi openapi) {

    /**
     * One entry of {@code handled.mappings}. Its values are text, so that a mistake can be explained in full.
     *
     * @param exception Fully qualified name of the exception. It covers subclasses too; the nearest entry wins.
     * @param status HTTP status, as a number or a name.
     * @param kind Kind of failure, such as not-found.
     * @param code Stable name that programs match on.
     * @param message Text for the client.
     * @param exposeMessage Whether the exception's own message is the text for the client.
     * @param retryAfter How long the client should wait. A bare number is seconds.
     * @param logLevel Level at which the failure is logged.
     */
    record Mapping(
            @Nullable String exception,
            @Nullable String status,
            @Nullable String kind,
            @Nullable String code,
            @Nullable String message,
            @DefaultValue("false") boolean exposeMessage,
            @Nullable String retryAfter,
            @Nullable String logLevel) {}

    /**
     * The handles for clients of other services.
     *
     * @param enabled Whether to map the failures of HTTP clients, gRPC stubs and SDKs.
     * @param rateLimitedStatus Status for a rate limit of a called service: 429 or 503.
     */
    record Upstream(
            @DefaultValue("true") boolean enabled,
            @DefaultValue("429") int rateLimitedStatus) {}

    /**
     * The handles for local limits.
     *
     * @param enabled Whether to map Resilience4j's exceptions, rejected tasks and time limits.
     */
    record Resilience(@DefaultValue("true") boolean enabled) {}

    /**
     * The handles for databases.
     *
     * @param enabled Whether to map the failures of JDBC and JPA.
     */
    record Data(@DefaultValue("true") boolean enabled) {}

    /**
     * The auto-configured retrier.
     *
     * @param maxAttempts Number of calls at most, the first included.
     * @param budget Time after which no further attempt starts. A bare number is seconds.
     * @param initialBackOff First delay where no wait is stated. It doubles with each attempt. A bare number is seconds.
     * @param maxBackOff Longest delay where no wait is stated. A bare number is seconds.
     */
    record Retry(
            @DefaultValue("3") int maxAttempts,

            @DefaultValue("30s") @DurationUnit(ChronoUnit.SECONDS)
            Duration budget,

            @DefaultValue("200ms") @DurationUnit(ChronoUnit.SECONDS)
            Duration initialBackOff,

            @DefaultValue("5s") @DurationUnit(ChronoUnit.SECONDS)
            Duration maxBackOff) {}

    /**
     * The additions to springdoc's document.
     *
     * @param enabled Whether to add the problem schema and a default error response to the OpenAPI document.
     */
    record Openapi(@DefaultValue("false") boolean enabled) {}
}
