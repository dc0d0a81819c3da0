package dev.handled.http;

import io.micrometer.observation.Observation;
import io.micrometer.tracing.Span;
import io.micrometer.tracing.handler.TracingObservationHandler.TracingContext;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/** Reads the trace id from the request's observation, which unlike a thread-local span is there on every thread. */
final class TraceIds {

    private TraceIds() {}

    static @Nullable String of(Observation.Context context) {
        TracingContext tracing = context.get(TracingContext.class);
        Span span = tracing != null ? tracing.getSpan() : null;
        String traceId = span != null ? span.context().traceId() : null;
        return StringUtils.hasText(traceId) ? traceId : null;
    }
}
