package dev.handled.grpc;

import com.google.protobuf.Any;
import com.google.rpc.BadRequest;
import com.google.rpc.ErrorInfo;
import com.google.rpc.RetryInfo;
import dev.handled.internal.spring.InputErrors;
import dev.handled.outcome.Outcome;
import dev.handled.property.Violation;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.StatusException;
import io.grpc.protobuf.StatusProto;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.springframework.util.StringUtils;

/** Writes an outcome as a {@code google.rpc.Status} that fits a client's default limit of 8 KiB for metadata. */
final class RichStatus {

    // The description is sent percent-encoded, and again inside the details, which grow by a third in Base64.
    private static final int DESCRIPTION_BYTES = 1_500;
    private static final int DETAILS_BYTES = 4_200;
    private static final int TEXT_BYTES = 500;
    private static final int METADATA_BYTES = 1_500;

    /** What a BadRequest and the count of omitted violations add, beyond the violations themselves. */
    private static final int WRAPPING_BYTES = 100;

    private static final Metadata.Key<String> PUSHBACK =
            Metadata.Key.of("grpc-retry-pushback-ms", Metadata.ASCII_STRING_MARSHALLER);

    private RichStatus() {}

    static StatusException of(
            Outcome outcome,
            Optional<String> detail,
            Optional<String> errorId,
            ErrorDomain domain,
            boolean stopRetries) {
        Status.Code code = StatusCodes.of(outcome);
        com.google.rpc.Status.Builder status = com.google.rpc.Status.newBuilder()
                .setCode(code.value())
                .setMessage(fit(detail.orElseGet(() -> neutralText(code)), DESCRIPTION_BYTES));
        Metadata trailers = new Metadata();
        Duration retryDelay = outcome.retryAfter().orElse(null);
        if (retryDelay != null) {
            status.addDetails(Any.pack(RetryInfo.newBuilder()
                    .setRetryDelay(com.google.protobuf.Duration.newBuilder()
                            .setSeconds(retryDelay.toSeconds())
                            .setNanos(retryDelay.toNanosPart()))
                    .build()));
        }
        // RESOURCE_EXHAUSTED also stands for a 413 and a 507, and a client would take those for a rate limit.
        if (stopRetries
                || (!outcome.retryable()
                        && (outcome.retryHint().isPresent() || code == Status.Code.RESOURCE_EXHAUSTED))) {
            trailers.put(PUSHBACK, "-1");
        } else if (retryDelay != null) {
            trailers.put(
                    PUSHBACK,
                    Long.toString(Math.min(retryDelay.plusNanos(999_999).toMillis(), Integer.MAX_VALUE)));
        }
        ErrorInfo.Builder info = ErrorInfo.newBuilder()
                .setReason(fit(domain.reason(outcome.code()), TEXT_BYTES))
                .setDomain(domain.name());
        addMetadata(domain.metadata(outcome), info);
        errorId.ifPresent(id -> info.putMetadata("errorId", id));
        if (stopRetries && outcome.retryable()) {
            info.putMetadata("retryable", "true"); // the pushback alone would read as a permanent failure
        }

        int room = DETAILS_BYTES
                - WRAPPING_BYTES
                - status.build().getSerializedSize()
                - Any.pack(info.build()).getSerializedSize();
        List<Violation> violations = outcome.violations();
        BadRequest fitting = badRequest(violations, room, domain);
        int omitted = outcome.omittedViolations() + violations.size() - fitting.getFieldViolationsCount();
        if (omitted > 0) {
            info.putMetadata("errorsOmitted", Integer.toString(omitted));
        }
        status.addDetails(Any.pack(info.build()));
        if (fitting.getFieldViolationsCount() > 0) {
            status.addDetails(Any.pack(fitting));
        }
        return StatusProto.toStatusException(status.build(), trailers);
    }

    /** An entry that does not fit is left out whole, as half a value could pass for the value. */
    private static void addMetadata(Map<String, String> entries, ErrorInfo.Builder info) {
        int used = 0;
        for (Map.Entry<String, String> entry : entries.entrySet()) {
            int size = entry.getKey().length()
                    + entry.getValue().getBytes(StandardCharsets.UTF_8).length
                    + 8; // tags and lengths
            if (used + size <= METADATA_BYTES) {
                used += size;
                info.putMetadata(entry.getKey(), entry.getValue());
            }
        }
    }

    private static BadRequest badRequest(List<Violation> violations, int room, ErrorDomain domain) {
        BadRequest.Builder request = BadRequest.newBuilder();
        int used = 0;
        for (Violation violation : violations) {
            BadRequest.FieldViolation field = BadRequest.FieldViolation.newBuilder()
                    .setField(fit(InputErrors.fieldOf(violation), TEXT_BYTES))
                    .setReason(fit(domain.reason(violation.code()), TEXT_BYTES))
                    .setDescription(fit(violation.detail(), TEXT_BYTES))
                    .build();
            used += field.getSerializedSize() + 3; // its tag and length
            if (used > room) {
                break;
            }
            request.addFieldViolations(field);
        }
        return request.build();
    }

    private static String neutralText(Status.Code code) {
        return code == Status.Code.INTERNAL
                ? "Internal error"
                : StringUtils.capitalize(code.name().toLowerCase(Locale.ROOT).replace('_', ' '));
    }

    /** Cuts a text so that it has at most this many bytes even when it is percent-encoded. */
    private static String fit(String text, int limit) {
        int size = 0;
        for (int i = 0; i < text.length(); i += Character.charCount(text.codePointAt(i))) {
            int c = text.codePointAt(i);
            size += c >= ' ' && c < '~' && c != '%' ? 1 : c < 0x80 ? 3 : c < 0x800 ? 6 : c < 0x10000 ? 9 : 12;
            if (size > limit) {
                return text.substring(0, i);
            }
        }
        return text;
    }
}
