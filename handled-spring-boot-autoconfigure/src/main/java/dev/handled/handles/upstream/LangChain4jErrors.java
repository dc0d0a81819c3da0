package dev.handled.handles.upstream;

import dev.handled.Handle;
import dev.handled.property.Problem;
import dev.langchain4j.exception.HttpException;
import dev.langchain4j.exception.LangChain4jException;
import dev.langchain4j.exception.UnresolvedModelServerException;

/**
 * LangChain4j. Its exceptions have no headers, so the retry delay is unknown. If no response arrives, the cause is the
 * underlying HTTP client's exception.
 */
final class LangChain4jErrors {

    private LangChain4jErrors() {}

    static Handle<Problem> handle(UpstreamRule rule) {
        return Handle.on(LangChain4jException.class, error -> {
            if (error instanceof HttpException response) {
                return rule.of(
                        UpstreamResponse.bare(response.statusCode(), UpstreamHeaders.of(null), response.getMessage()));
            }
            return error instanceof UnresolvedModelServerException ? UpstreamRule.noReply(error) : null;
        });
    }
}
