package dev.handled.handles.upstream;

import com.anthropic.core.JsonObject;
import com.anthropic.core.JsonString;
import com.anthropic.errors.AnthropicException;
import com.anthropic.errors.AnthropicInvalidDataException;
import com.anthropic.errors.AnthropicIoException;
import com.anthropic.errors.AnthropicServiceException;
import dev.handled.Handle;
import dev.handled.property.Problem;
import java.util.Optional;

/** The Anthropic Java SDK. */
final class AnthropicErrors {

    private AnthropicErrors() {}

    static Handle<Problem> handle(UpstreamRule rule) {
        return Handle.on(AnthropicException.class, error -> {
            if (error instanceof AnthropicServiceException service) {
                return rule.of(UpstreamResponse.sdk(
                        service.statusCode(),
                        UpstreamHeaders.of(service.headers().names(), service.headers()::values),
                        service.body().toString(),
                        text(service, "type"),
                        text(service, "message")));
            }
            return error instanceof AnthropicIoException || error instanceof AnthropicInvalidDataException
                    ? UpstreamRule.noReply(error)
                    : null;
        });
    }

    private static Optional<String> text(AnthropicServiceException error, String field) {
        return error.body() instanceof JsonObject body
                        && body.values().get("error") instanceof JsonObject inner
                        && inner.values().get(field) instanceof JsonString text
                ? Optional.of(text.value())
                : Optional.empty();
    }
}
