package dev.handled.handles.upstream;

import dev.handled.Handle;
import dev.handled.internal.model.RetrySignal;
import dev.handled.internal.text.TimeParser;
import dev.handled.property.Effect;
import dev.handled.property.Problem;
import dev.handled.property.RetryHint;
import dev.handled.property.UpstreamError;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.StatusException;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** gRPC stubs. Their two exception types are unrelated. */
final class GrpcErrors {

    private static final boolean PROTOBUF =
            ClassUtils.isPresent("com.google.rpc.RetryInfo", GrpcErrors.class.getClassLoader());

    private static final Metadata.Key<String> PUSHBACK =
            Metadata.Key.of("grpc-retry-pushback-ms", Metadata.ASCII_STRING_MARSHALLER);
    private static final Metadata.Key<byte[]> DETAILS =
            Metadata.Key.of("grpc-status-details-bin", Metadata.BINARY_BYTE_MARSHALLER);

    /** Matches a RESOURCE_EXHAUSTED that is not a rate limit: an oversized message or a full disk. */
    private static final Pattern NO_RATE_LIMIT = Pattern.compile(
            "exceeds maximum size|larger than max|no space left|disk (is )?full|out of (disk|space)",
            Pattern.CASE_INSENSITIVE);

    private static final Set<Status.Code> TRANSPORT_CODES = Set.of(
            Status.Code.UNAVAILABLE,
            Status.Code.INTERNAL,
            Status.Code.UNKNOWN,
            Status.Code.CANCELLED,
            Status.Code.RESOURCE_EXHAUSTED);

    private static final Pattern BROKEN_STREAM =
            Pattern.compile("RST_STREAM|Rst Stream|GOAWAY|end-of-stream|unexpected EOS");

    private GrpcErrors() {}

    static Handle<Problem> handle(UpstreamRule rule) {
        return Handle.on(
                Exception.class,
                error -> error instanceof StatusRuntimeException || error instanceof StatusException
                        ? problem(error, rule)
                        : null);
    }

    private static Problem problem(Exception error, UpstreamRule rule) {
        Status status = Status.fromThrowable(error);

        Metadata received = Status.trailersFromThrowable(error);
        if (isTransportFailure(status, received)) {
            return UpstreamRule.noReply(error);
        }
        Metadata trailers = Objects.requireNonNullElseGet(received, Metadata::new);
        byte[] rich = PROTOBUF ? trailers.get(DETAILS) : null;
        GrpcDetails details = rich != null ? GrpcDetails.Protobuf.read(rich) : GrpcDetails.NONE;
        return rule.withBody(
                toProblem(status, trailers, details, rule),
                httpStatus(status.getCode()),
                details.asProblem(httpStatus(status.getCode()), status.getDescription()),
                true,
                ExtensionSelector.UNRESTRICTED);
    }

    private static Problem toProblem(Status status, Metadata trailers, GrpcDetails details, UpstreamRule rule) {
        Optional<String> pushback = Optional.ofNullable(trailers.get(PUSHBACK));
        // Whatever is not a whole number of milliseconds means "do not retry" (gRFC A6).
        boolean doNotRetry = pushback.filter(text -> !text.matches("\\d+")).isPresent();
        Optional<Duration> retryDelay =
                details.delay().or(() -> pushback.filter(text -> !doNotRetry).flatMap(TimeParser::millis));

        // A service that has retried already sends a negative pushback too, and says that a later attempt may succeed.
        boolean permanent = doNotRetry
                && details.delay().isEmpty()
                && !"true".equals(details.metadata().get("retryable"));
        int http = httpStatus(status.getCode());
        UpstreamError upstreamError =
                new UpstreamError(http, details.reason(), Optional.ofNullable(status.getDescription()));
        if (http == 429
                && (permanent
                        || (retryDelay.isEmpty()
                                && NO_RATE_LIMIT
                                        .matcher(upstreamError.detail().orElse(""))
                                        .find()))) {
            return UpstreamRule.incurable().with(upstreamError);
        }
        UpstreamHeaders headers = UpstreamHeaders.of(
                doNotRetry
                        ? Map.of(RetrySignal.SHOULD_RETRY_HEADER, List.of("false"))
                                .entrySet()
                        : null);
        Problem problem = rule.of(
                new UpstreamResponse(http, headers, "", upstreamError), http == 403 ? Optional.empty() : retryDelay);
        if (doNotRetry) {
            return permanent
                    ? problem
                    : problem.with(retryDelay.map(RetryHint::after).orElse(RetryHint.yes()));
        }
        return status.getCode() == Status.Code.ABORTED && retryDelay.isPresent()
                ? problem.with(RetryHint.after(retryDelay.get())).with(Effect.NONE)
                : problem;
    }

    /**
     * Whether the transport created the status, such as the UNAVAILABLE for a connection that drops after the handler
     * ran. Such a status has a cause or a description but no trailers, whereas a server that rejects a call sends at
     * least its content type in the trailers.
     */
    private static boolean isTransportFailure(Status status, @Nullable Metadata trailers) {
        if (!TRANSPORT_CODES.contains(status.getCode())) {
            return false;
        }
        String description = status.getDescription();
        if (trailers != null && !trailers.keys().isEmpty()) {
            return description != null && description.matches("(?s)HTTP status code 50[24].*"); // from a proxy
        }
        return status.getCode() == Status.Code.UNAVAILABLE
                ? status.getCause() != null || (trailers != null && description != null)
                : status.getCause() instanceof IOException
                        || (description != null
                                && BROKEN_STREAM.matcher(description).find());
    }

    private static int httpStatus(Status.Code code) {
        return switch (code) {
            case INVALID_ARGUMENT, FAILED_PRECONDITION, OUT_OF_RANGE -> 400;
            case UNAUTHENTICATED -> 401;
            case PERMISSION_DENIED -> 403;
            case NOT_FOUND -> 404;
            case ALREADY_EXISTS, ABORTED -> 409;
            case RESOURCE_EXHAUSTED -> 429;
            case CANCELLED -> 499;
            case UNIMPLEMENTED -> 501;
            case UNAVAILABLE -> 503;
            case DEADLINE_EXCEEDED -> 504;
            default -> 500;
        };
    }
}
