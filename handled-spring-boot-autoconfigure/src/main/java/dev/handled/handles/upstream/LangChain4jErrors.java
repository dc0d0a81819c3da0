package dev.handled.handles.upstream;

import dev.handled.Handle;
import dev.handled.property.Problem;
import dev.langchain4j.exception.HttpException;
import dev.langchain4j.exception.LangChain4jException;
import dev.langchain4j.exception.UnresolvedModelServerException;

/** LangChain4j. It keeps no headers, and so no wait. Where no reply comes, its cause is that of the client under it. */
final class LangChain4jErrors {

    private LangChain4jErrors() {}

    static Handle<Problem> handle(UpstreamRule rule) {
        return Handle.on(LangChain4jException.class, error -> {
            if (error instanceof HttpException reply) {
                return rule.of(UpstreamResponse.bare(reply.statusCode(), UpstreamHeaders.of(null), reply.getMessage()));
            }
            return error instanceof UnresolvedModelServerException ? UpstreamRule.noReply(error) : null;
        });
    }
}
