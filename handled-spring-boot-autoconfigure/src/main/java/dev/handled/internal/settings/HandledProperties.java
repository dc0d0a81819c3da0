package dev.handled.internal.settings;

import dev.handled.http.QuotaHeaders;
import java.net.URI;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.convert.DurationUnit;
import org.springframework.boot.logging.LogLevel;
import org.springframework.util.Assert;

/**
 * The {@code handled.*} properties. This is a JavaBean because binding a record's defaults adds 2% to start-up time.
 */
@ConfigurationProperties("handled")
public final class HandledProperties {

    /** Whether to enable the starter's registry and error responses. */
    private boolean enabled = true;

    /** Maps exceptions to error responses without Java code. Each has one of 'exception', 'constraint', 'sql-state' or 'upstream-code', and any of 'status' or 'kind', 'code', 'message' or 'expose-message', 'title', 'description', 'members', 'retry-after' and 'log-level'. */
    private List<Mapping> mappings = new ArrayList<>();

    /** The team's codes for errors that have none of their own, by built-in code, status or class of statuses, such as invalid_input, 404 or 5xx. */
    private Map<String, String> codes = new LinkedHashMap<>();

    /** URI that each error code is appended to, to make the 'type' field. Without it no type is sent. */
    private @Nullable URI typeBaseUri;

    /** WWW-Authenticate header of a 401 that has none. Empty sends no header. */
    private String wwwAuthenticate = "Bearer";

    /** Headers in which the quota of a rate limit is sent. */
    private QuotaHeaders quotaHeaders = QuotaHeaders.NONE;

    /** Whether to send the headers X-Should-Retry and Retry-Scope, which keep callers from repeating writes and multiplying retries. */
    private boolean retryHeaders = true;

    /** Status for a request that was read but failed validation: 400 or 422. */
    private int validationStatus = 400;

    /** Statuses, such as 404 or 4xx, that are logged with their stack trace at any level. Invalid input is never logged with one. */
    private List<String> stackTraces = List.of();

    /** Whether error responses show the exception and its causes. For local development only. */
    private boolean includeCauses;

    /** Whether an entry of 'errors' also has its constraint's 'min' and 'max'. */
    private boolean includeLimits;

    /** Log level by status or class of status, such as 404 or 5xx. Otherwise 500 is logged at ERROR, other 5xx at WARN and the rest at DEBUG. */
    private Map<String, LogLevel> logLevels = new LinkedHashMap<>();

    /**
     * How many times per minute the same failure is logged with its stack trace. Further repeats are logged as one
     * line. -1 is no limit.
     */
    private Integer tracesPerMinute = -1;

    /** Whether to escape the line breaks in a logged exception. If not set, they are escaped for text logs and kept for JSON logs. */
    private @Nullable Boolean escapeLoggedExceptions;

    private final Upstream upstream = new Upstream();

    private final Resilience resilience = new Resilience();

    private final Data data = new Data();

    private final Retry retry = new Retry();

    private final Openapi openapi = new Openapi();
    private final Ai ai = new Ai();

    private final Graphql graphql = new Graphql();

    private final Contract contract = new Contract();

    private final Clients clients = new Clients();
    private final Catalog catalog = new Catalog();
    private final Grpc grpc = new Grpc();

    private final Kafka kafka = new Kafka();

    private final Sse sse = new Sse();

    private final Tasks tasks = new Tasks();
    private final Transactions transactions = new Transactions();

    public boolean isEnabled() {
        return enabled;
    }

    public void setEnabled(boolean enabled) {
        this.enabled = enabled;
    }

    public List<Mapping> getMappings() {
        return mappings;
    }

    public void setMappings(List<Mapping> mappings) {
        this.mappings = mappings;
    }

    public Map<String, String> getCodes() {
        return codes;
    }

    public void setCodes(Map<String, String> codes) {
        this.codes = codes;
    }

    public @Nullable URI getTypeBaseUri() {
        return typeBaseUri;
    }

    public void setTypeBaseUri(@Nullable URI typeBaseUri) {
        this.typeBaseUri = typeBaseUri;
    }

    public String getWwwAuthenticate() {
        return wwwAuthenticate;
    }

    public void setWwwAuthenticate(String wwwAuthenticate) {
        this.wwwAuthenticate = wwwAuthenticate;
    }

    public QuotaHeaders getQuotaHeaders() {
        return quotaHeaders;
    }

    public void setQuotaHeaders(QuotaHeaders quotaHeaders) {
        this.quotaHeaders = quotaHeaders;
    }

    public boolean isRetryHeaders() {
        return retryHeaders;
    }

    public void setRetryHeaders(boolean retryHeaders) {
        this.retryHeaders = retryHeaders;
    }

    public int getValidationStatus() {
        return validationStatus;
    }

    public void setValidationStatus(int validationStatus) {
        this.validationStatus = validationStatus;
    }

    public List<String> getStackTraces() {
        return stackTraces;
    }

    public void setStackTraces(List<String> stackTraces) {
        this.stackTraces = stackTraces;
    }

    public boolean isIncludeLimits() {
        return includeLimits;
    }

    public void setIncludeLimits(boolean includeLimits) {
        this.includeLimits = includeLimits;
    }

    public boolean isIncludeCauses() {
        return includeCauses;
    }

    public void setIncludeCauses(boolean includeCauses) {
        this.includeCauses = includeCauses;
    }

    public Map<String, LogLevel> getLogLevels() {
        return logLevels;
    }

    public void setLogLevels(Map<String, LogLevel> logLevels) {
        this.logLevels = logLevels;
    }

    public Integer getTracesPerMinute() {
        return tracesPerMinute;
    }

    public void setTracesPerMinute(@Nullable Integer tracesPerMinute) {
        this.tracesPerMinute = Objects.requireNonNullElse(tracesPerMinute, -1);
    }

    public @Nullable Boolean getEscapeLoggedExceptions() {
        return escapeLoggedExceptions;
    }

    public void setEscapeLoggedExceptions(@Nullable Boolean escapeLoggedExceptions) {
        this.escapeLoggedExceptions = escapeLoggedExceptions;
    }

    public Upstream getUpstream() {
        return upstream;
    }

    public Resilience getResilience() {
        return resilience;
    }

    public Data getData() {
        return data;
    }

    public Retry getRetry() {
        return retry;
    }

    public Ai getAi() {
        return ai;
    }

    public Graphql getGraphql() {
        return graphql;
    }

    public Contract getContract() {
        return contract;
    }

    public Openapi getOpenapi() {
        return openapi;
    }

    public Transactions getTransactions() {
        return transactions;
    }

    public Clients getClients() {
        return clients;
    }

    public Catalog getCatalog() {
        return catalog;
    }

    public Tasks getTasks() {
        return tasks;
    }

    public Sse getSse() {
        return sse;
    }

    public Kafka getKafka() {
        return kafka;
    }

    public Grpc getGrpc() {
        return grpc;
    }

    /**
     * One entry of {@code handled.mappings}. Its values are strings, so that an invalid one gets a precise error message.
     *
     * @param exception Fully qualified name of the exception. It covers subclasses too; the nearest entry wins.
     * @param status HTTP status, as a number or a name.
     * @param kind Kind of failure, such as not-found.
     * @param code Stable error code that clients match on.
     * @param message Text for the client.
     * @param exposeMessage Whether the exception's own message is the text for the client.
     * @param title Title for the client, in place of the status phrase.
     * @param description Explanation for the catalogue and the OpenAPI document.
     * @param members Getters of the exception whose values are sent as JSON fields, or with an upstream-code the only fields that are passed on. The message can use them as placeholders.
     * @param retryAfter Retry delay that is sent as Retry-After. A bare number is seconds.
     * @param logLevel Level at which the failure is logged.
     * @param constraint Name of a database constraint, in any letter case. It takes the place of the exception.
     * @param sqlState SQLState of a database error, such as 23503. It takes the place of the exception.
     */
    public record Mapping(
            @Nullable String exception,
            @Nullable String status,
            @Nullable String kind,
            @Nullable String code,
            @Nullable String message,
            boolean exposeMessage,
            @Nullable String title,
            @Nullable String description,
            @Nullable List<String> members,
            @Nullable String retryAfter,
            @Nullable String logLevel,
            @Nullable String constraint,
            @Nullable String sqlState,
            @Nullable List<String> upstreamCode) {}

    public static final class Upstream {

        /** Whether to map the failures of HTTP clients, gRPC stubs and SDKs. */
        private boolean enabled = true;

        /** Status for a rate limit of a called service: 429 or 503. */
        private int rateLimitedStatus = 429;

        public boolean isEnabled() {
            return enabled;
        }

        public void setEnabled(boolean enabled) {
            this.enabled = enabled;
        }

        public int getRateLimitedStatus() {
            return rateLimitedStatus;
        }

        public void setRateLimitedStatus(int rateLimitedStatus) {
            this.rateLimitedStatus = rateLimitedStatus;
        }
    }

    public static final class Resilience {

        /** Whether to map Resilience4j's exceptions, rejected tasks and time limits. */
        private boolean enabled = true;

        public boolean isEnabled() {
            return enabled;
        }

        public void setEnabled(boolean enabled) {
            this.enabled = enabled;
        }
    }

    public static final class Data {

        /** Whether to map the failures of databases. */
        private boolean enabled = true;

        public boolean isEnabled() {
            return enabled;
        }

        public void setEnabled(boolean enabled) {
            this.enabled = enabled;
        }
    }

    public static final class Retry {

        /** Maximum number of attempts, including the first. */
        private int maxAttempts = 3;

        /** Time after which no further attempt starts. A bare number is seconds. */
        @DurationUnit(ChronoUnit.SECONDS)
        private Duration budget = Duration.ofSeconds(30);

        /** First delay when the failure specifies no retry delay. It doubles with each attempt. A bare number is seconds. */
        @DurationUnit(ChronoUnit.SECONDS)
        private Duration initialBackOff = Duration.ofMillis(200);

        /** Longest delay when the failure specifies no retry delay. A bare number is seconds. */
        @DurationUnit(ChronoUnit.SECONDS)
        private Duration maxBackOff = Duration.ofSeconds(5);

        public int getMaxAttempts() {
            return maxAttempts;
        }

        public void setMaxAttempts(int maxAttempts) {
            this.maxAttempts = maxAttempts;
        }

        public Duration getBudget() {
            return budget;
        }

        public void setBudget(Duration budget) {
            this.budget = budget;
        }

        public Duration getInitialBackOff() {
            return initialBackOff;
        }

        public void setInitialBackOff(Duration initialBackOff) {
            this.initialBackOff = initialBackOff;
        }

        public Duration getMaxBackOff() {
            return maxBackOff;
        }

        public void setMaxBackOff(Duration maxBackOff) {
            this.maxBackOff = maxBackOff;
        }
    }

    public static final class Grpc {

        /** Domain of each ErrorInfo, such as orders.example.com. With it, reasons are upper case and extensions are sent, as AIP-193 specifies. */
        private String domain = "";

        public String getDomain() {
            return domain;
        }

        public void setDomain(String domain) {
            Assert.isTrue(
                    domain.strip().matches("[!-~]{0,253}"),
                    "handled.grpc.domain must be a name without spaces, such as orders.example.com");
            this.domain = domain;
        }
    }

    public static final class Openapi {

        /** Whether to add each operation's problems and a default error response to the OpenAPI document. */
        private boolean enabled;

        public boolean isEnabled() {
            return enabled;
        }

        public void setEnabled(boolean enabled) {
            this.enabled = enabled;
        }
    }

    public static final class Ai {

        /** Whether the failures of Spring AI's tools become error results, over MCP and in chats. */
        private boolean enabled;

        public boolean isEnabled() {
            return enabled;
        }

        public void setEnabled(boolean enabled) {
            this.enabled = enabled;
        }
    }

    public static final class Graphql {

        /** Whether the failures of GraphQL data fetchers become errors with a code and retry advice. */
        private boolean enabled;

        public boolean isEnabled() {
            return enabled;
        }

        public void setEnabled(boolean enabled) {
            this.enabled = enabled;
        }
    }

    public static final class Contract {

        /** Whether a test fails if a controller method sends one of the application's codes that the method does not declare. */
        private boolean verify;

        /** As a system property, makes ProblemContract.verify rewrite its file. */
        private boolean update;

        public boolean isVerify() {
            return verify;
        }

        public void setVerify(boolean verify) {
            this.verify = verify;
        }

        public boolean isUpdate() {
            return update;
        }

        public void setUpdate(boolean update) {
            this.update = update;
        }
    }

    public enum OnErr {
        COMMIT,
        ROLLBACK
    }

    public static final class Transactions {

        /**
         * Whether a transactional method that returns Result.err commits or rolls back. If not set, it commits, and a
         * start-up warning lists such methods.
         */
        private @Nullable OnErr onErr;

        public @Nullable OnErr getOnErr() {
            return onErr;
        }

        public void setOnErr(@Nullable OnErr onErr) {
            this.onErr = onErr;
        }
    }

    public static final class Catalog {

        /** Path under which a page is served for each error code, such as /problems. Empty serves none. */
        private String path = "";

        /** Packages outside the application's own whose @AsProblem types belong to its catalogue, such as those of a shared module. */
        private List<String> packages = List.of();

        /** Patterns of the routes whose codes get a page, such as /api/**. Empty gives each declared code a page. */
        private List<String> pathsToMatch = List.of();

        /** Patterns of the routes whose codes get no page, unless another route has them too. */
        private List<String> pathsToExclude = List.of();

        public List<String> getPathsToExclude() {
            return pathsToExclude;
        }

        public void setPathsToExclude(List<String> pathsToExclude) {
            this.pathsToExclude = pathsToExclude;
        }

        public List<String> getPathsToMatch() {
            return pathsToMatch;
        }

        public void setPathsToMatch(List<String> pathsToMatch) {
            this.pathsToMatch = pathsToMatch;
        }

        public List<String> getPackages() {
            return packages;
        }

        public void setPackages(List<String> packages) {
            this.packages = packages;
        }

        public String getPath() {
            return path;
        }

        public void setPath(String path) {
            this.path = path;
        }
    }

    public static final class Clients {

        /** Whether Boot's RestClient and WebClient builders retry each call as the Retrier does. RestClient then holds each request body in memory. */
        private boolean retry;

        /**
         * Whether Boot's RestClient and WebClient builders send no further call until a Retry-After has passed.
         * RestClient then holds each request body in memory.
         */
        private boolean holdBack;

        /** Number of retry tokens for each called origin. A retry with no Retry-After costs one token, and ten successful calls earn one back. -1 is no limit. */
        private int retryTokens = 100;

        /** Longest time for which one Retry-After holds calls back. A bare number is seconds. */
        @DurationUnit(ChronoUnit.SECONDS)
        private Duration longestHold = Duration.ofMinutes(5);

        /**
         * Time after a call's start beyond which no attempt starts, while an HTTP request or gRPC call is being served. By default
         * 2s, or handled.retry.budget if that is set. A bare number is seconds.
         */
        @DurationUnit(ChronoUnit.SECONDS)
        private @Nullable Duration requestBudget;

        /** Number of request threads that may wait for one origin at a time. Virtual threads and WebClient calls do not count. */
        private int maxWaiting = 20;

        public @Nullable Duration getRequestBudget() {
            return requestBudget;
        }

        public void setRequestBudget(@Nullable Duration requestBudget) {
            this.requestBudget = requestBudget;
        }

        public int getMaxWaiting() {
            return maxWaiting;
        }

        public void setMaxWaiting(int maxWaiting) {
            this.maxWaiting = maxWaiting;
        }

        public boolean isRetry() {
            return retry;
        }

        public void setRetry(boolean retry) {
            this.retry = retry;
        }

        public int getRetryTokens() {
            return retryTokens;
        }

        public void setRetryTokens(int retryTokens) {
            this.retryTokens = retryTokens;
        }

        public boolean isHoldBack() {
            return holdBack;
        }

        public void setHoldBack(boolean holdBack) {
            this.holdBack = holdBack;
        }

        public Duration getLongestHold() {
            return longestHold;
        }

        public void setLongestHold(Duration longestHold) {
            this.longestHold = longestHold;
        }
    }

    public static final class Tasks {

        /** Whether failures of scheduled and void asynchronous methods are logged and counted like those of requests. */
        private boolean enabled;

        public boolean isEnabled() {
            return enabled;
        }

        public void setEnabled(boolean enabled) {
            this.enabled = enabled;
        }
    }

    public static final class Sse {

        /** Name of the event with which a started event stream ends when it fails, such as problem. Its data is the problem. */
        private @Nullable String errorEvent;

        public @Nullable String getErrorEvent() {
            return errorEvent;
        }

        public void setErrorEvent(@Nullable String errorEvent) {
            this.errorEvent = errorEvent;
        }
    }

    /** Describes the keys for IDEs and for the check of unknown keys. The adapter binds them itself. */
    public static final class Kafka {

        /** Whether a failed Kafka record is redelivered if its failure is retryable, and otherwise sent to the dead-letter topic. */
        private boolean enabled;

        /** Whether the listeners are safe to run twice, so that a failure that may have taken effect is redelivered too. */
        private boolean idempotent;

        /** Whether a record is redelivered although its listener has already committed a database transaction. */
        private boolean repeatTransactions = true;

        /** Maximum number of deliveries of a record, including the first. */
        private int maxAttempts = 30;

        /** Time after the first failure beyond which a record is not redelivered. */
        @DurationUnit(ChronoUnit.SECONDS)
        private Duration budget = Duration.ofHours(1);

        /** First delay, unless the failure specifies a longer one. It doubles with each delivery. */
        @DurationUnit(ChronoUnit.SECONDS)
        private Duration initialBackOff = Duration.ofSeconds(1);

        /** Longest delay, unless the failure specifies a longer one. */
        @DurationUnit(ChronoUnit.SECONDS)
        private Duration maxBackOff = Duration.ofMinutes(1);

        public boolean isEnabled() {
            return enabled;
        }

        public void setEnabled(boolean enabled) {
            this.enabled = enabled;
        }

        public boolean isIdempotent() {
            return idempotent;
        }

        public void setIdempotent(boolean idempotent) {
            this.idempotent = idempotent;
        }

        public boolean isRepeatTransactions() {
            return repeatTransactions;
        }

        public void setRepeatTransactions(boolean repeatTransactions) {
            this.repeatTransactions = repeatTransactions;
        }

        public int getMaxAttempts() {
            return maxAttempts;
        }

        public void setMaxAttempts(int maxAttempts) {
            this.maxAttempts = maxAttempts;
        }

        public Duration getBudget() {
            return budget;
        }

        public void setBudget(Duration budget) {
            this.budget = budget;
        }

        public Duration getInitialBackOff() {
            return initialBackOff;
        }

        public void setInitialBackOff(Duration initialBackOff) {
            this.initialBackOff = initialBackOff;
        }

        public Duration getMaxBackOff() {
            return maxBackOff;
        }

        public void setMaxBackOff(Duration maxBackOff) {
            this.maxBackOff = maxBackOff;
        }
    }
}
