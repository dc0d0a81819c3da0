package dev.handled.handles.upstream;

import com.google.protobuf.Any;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.rpc.BadRequest;
import com.google.rpc.ErrorInfo;
import com.google.rpc.RetryInfo;
import dev.handled.internal.text.JsonObject;
import dev.handled.internal.text.TimeParser;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/** The details of a {@code google.rpc.Status}: retry delay, reason, metadata and field violations. */
record GrpcDetails(
        Optional<Duration> delay,
        Optional<String> reason,
        Map<String, String> metadata,
        List<Map<String, String>> violations) {

    static final GrpcDetails NONE = new GrpcDetails(Optional.empty(), Optional.empty(), Map.of(), List.of());

    /** Writes the body that the same failure would have over HTTP. */
    String asProblem(int status, @Nullable String description) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("status", status);
        Optional.ofNullable(description).ifPresent(text -> fields.put("detail", text));
        reason.ifPresent(code -> fields.put("code", code));
        if (!violations.isEmpty()) {
            fields.put("errors", violations);
        }
        metadata.forEach(fields::putIfAbsent);
        return JsonObject.plain(fields);
    }

    /** Loaded only where the common protos are present. */
    static final class Protobuf {

        static GrpcDetails read(byte[] status) {
            Optional<Duration> delay = Optional.empty();
            ErrorInfo info = null;
            List<Map<String, String>> violations = new ArrayList<>();
            try {
                for (Any detail : com.google.rpc.Status.parseFrom(status).getDetailsList()) {
                    if (detail.is(RetryInfo.class)
                            && detail.unpack(RetryInfo.class).hasRetryDelay()) {
                        delay = delay(detail.unpack(RetryInfo.class).getRetryDelay());
                    } else if (detail.is(ErrorInfo.class)) {
                        info = detail.unpack(ErrorInfo.class);
                    } else if (detail.is(BadRequest.class)) {
                        detail.unpack(BadRequest.class)
                                .getFieldViolationsList()
                                .forEach(field -> violations.add(violation(field)));
                    }
                }
            } catch (InvalidProtocolBufferException malformed) {
                return NONE;
            }
            return new GrpcDetails(
                    delay,
                    Optional.ofNullable(info).map(ErrorInfo::getReason),
                    info != null ? new TreeMap<>(info.getMetadataMap()) : Map.of(),
                    violations);
        }

        private static Optional<Duration> delay(com.google.protobuf.Duration sent) {
            if (sent.getSeconds() < 0 || sent.getNanos() < 0) {
                return Optional.empty();
            }
            return Optional.of(
                    sent.getSeconds() >= TimeParser.LONGEST.toSeconds()
                            ? TimeParser.LONGEST
                            : Duration.ofSeconds(sent.getSeconds(), sent.getNanos()));
        }

        /** Turns {@code items[0].quantity} into a pointer. Older protos have no reason. */
        private static Map<String, String> violation(BadRequest.FieldViolation field) {
            String pointer = Arrays.stream(StringUtils.tokenizeToStringArray(field.getField(), ".[]"))
                    .map(step -> "/" + step.replace("~", "~0").replace("/", "~1"))
                    .collect(Collectors.joining());
            boolean hasReason = BadRequest.FieldViolation.getDescriptor().findFieldByName("reason") != null;
            return new TreeMap<>(Map.of(
                    "pointer",
                    pointer,
                    "code",
                    hasReason ? field.getReason().toLowerCase(Locale.ROOT) : "",
                    "detail",
                    field.getDescription()));
        }
    }
}
