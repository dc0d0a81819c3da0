package dev.handled.handles.upstream;

import com.openai.core.JsonObject;
import com.openai.core.JsonString;
import com.openai.errors.OpenAIException;
import com.openai.errors.OpenAIInvalidDataException;
import com.openai.errors.OpenAIIoException;
import com.openai.errors.OpenAIServiceException;
import dev.handled.Handle;
import dev.handled.property.Problem;
import java.util.Optional;

/** The OpenAI Java SDK. */
final class OpenAiErrors {

    private OpenAiErrors() {}

    static Handle<Problem> handle(UpstreamRule rule) {
        return Handle.on(OpenAIException.class, error -> {
            if (error instanceof OpenAIServiceException service) {
                return rule.of(UpstreamResponse.sdk(
                        service.statusCode(),
                        UpstreamHeaders.of(service.headers().names(), service.headers()::values),
                        service.body().toString(),
                        text(service, "code").or(() -> text(service, "type")),
                        text(service, "message")));
            }
            return error instanceof OpenAIIoException || error instanceof OpenAIInvalidDataException
                    ? UpstreamRule.noReply(error)
                    : null;
        });
    }

    /** Reads the raw JSON, because the SDK's getters throw if a field does not have the documented type. */
    private static Optional<String> text(OpenAIServiceException error, String field) {
        return error.body() instanceof JsonObject body && body.values().get(field) instanceof JsonString text
                ? Optional.of(text.value())
                : Optional.empty();
    }
}
