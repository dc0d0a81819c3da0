package dev.handled.handles.upstream;

import com.google.protobuf.Any;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.rpc.ErrorInfo;
import com.google.rpc.RetryInfo;
import dev.handled.Handle;
import dev.handled.property.Problem;
import dev.handled.property.RetryHint;
import dev.handled.property.UpstreamError;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.StatusException;
import io.grpc.StatusRuntimeException;
import java.net.ConnectException;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.springframework.util.ClassUtils;

/** gRPC stubs. Their two exception types are unrelated. */
final class GrpcErrors {

    private static final boolean PROTOBUF =
            ClassUtils.isPresent("com.google.rpc.RetryInfo", GrpcErrors.class.getClassLoader());

    private static final Metadata.Key<String> PUSHBACK =
            Metadata.Key.of("grpc-retry-pushback-ms", Metadata.ASCII_STRING_MARSHALLER);
    private static final Metadata.Key<byte[]> DETAILS =
            Metadata.Key.of("grpc-status-details-bin", Metadata.BINARY_BYTE_MARSHALLER);

    /** RESOURCE_EXHAUSTED is also what gRPC says of an oversized message, and what services say of a full disk. */
    private static final Pattern NO_RATE_LIMIT = Pattern.compile(
            "exceeds maximum size|larger than max|no space left|disk (is )?full|out of (disk|space)",
            Pattern.CASE_INSENSITIVE);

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
        if (status.getCode() == Status.Code.UNAVAILABLE
                && UpstreamRule.holds(error, ConnectException.class::isInstance)) {
            return UpstreamRule.noReply(error);
        }
        Metadata trailers = Objects.requireNonNullElseGet(Status.trailersFromThrowable(error), Metadata::new);
        byte[] rich = PROTOBUF ? trailers.get(DETAILS) : null;
        Details details = rich != null ? Protobuf.read(rich) : Details.NONE;
        String pushback = Objects.requireNonNullElse(trailers.get(PUSHBACK), "");
        Optional<Duration> wait = details.delay().or(() -> TimeTexts.millis(pushback));
        boolean refused = pushback.startsWith("-");

        int http = httpStatus(status.getCode());
        UpstreamError said = new UpstreamError(http, details.reason(), Optional.ofNullable(status.getDescription()));
        if (http == 429
                && (refused
                        || (wait.isEmpty()
                                && NO_RATE_LIMIT
                                        .matcher(said.detail().orElse(""))
                                        .find()))) {
            return UpstreamRule.incurable().with(said);
        }
        Problem problem =
                rule.of(new Reply(http, ReplyHeaders.of(null), "", said), http == 403 ? Optional.empty() : wait);
        return refused ? problem.with(RetryHint.no()) : problem;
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

    private record Details(Optional<Duration> delay, Optional<String> reason) {
        static final Details NONE = new Details(Optional.empty(), Optional.empty());
    }

    /** Loaded only where the common protos are present. */
    private static final class Protobuf {

        static Details read(byte[] status) {
            Duration delay = null;
            String reason = null;
            try {
                for (Any detail : com.google.rpc.Status.parseFrom(status).getDetailsList()) {
                    if (detail.is(RetryInfo.class)
                            && detail.unpack(RetryInfo.class).hasRetryDelay()) {
                        com.google.protobuf.Duration sent =
                                detail.unpack(RetryInfo.class).getRetryDelay();
                        boolean sensible = sent.getSeconds() >= 0 && sent.getNanos() >= 0;
                        delay = !sensible
                                ? null
                                : sent.getSeconds() >= TimeTexts.LONGEST.toSeconds()
                                        ? TimeTexts.LONGEST
                                        : Duration.ofSeconds(sent.getSeconds(), sent.getNanos());
                    } else if (detail.is(ErrorInfo.class)) {
                        reason = detail.unpack(ErrorInfo.class).getReason();
                    }
                }
            } catch (InvalidProtocolBufferException nonsense) {
                return Details.NONE;
            }
            return new Details(Optional.ofNullable(delay), Optional.ofNullable(reason));
        }
    }
}
