package dev.handled.webmvc;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.http.ResponseEntity;
import org.springframework.http.converter.ByteArrayHttpMessageConverter;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.method.support.AsyncHandlerMethodReturnValueHandler;
import org.springframework.web.method.support.ModelAndViewContainer;
import org.springframework.web.servlet.mvc.method.annotation.HttpEntityMethodProcessor;

/**
 * A problem that an {@code @ExceptionHandler} returns. Its bytes are sent as they are: where a JSON converter ranks first,
 * as Spring Data REST's does, that would write them as a Base64 string.
 */
final class ProblemEntity extends ResponseEntity<byte[]> {

    ProblemEntity(ResponseEntity<byte[]> plain) {
        super(plain.getBody(), plain.getHeaders(), plain.getStatusCode());
    }

    /** Declares itself asynchronous for the same reason as the {@link ResultReturnValueHandler}. */
    static final class Handler implements AsyncHandlerMethodReturnValueHandler {

        private final HttpEntityMethodProcessor bytes =
                new HttpEntityMethodProcessor(List.of(new ByteArrayHttpMessageConverter()));

        @Override
        public void handleReturnValue(
                @Nullable Object returned,
                MethodParameter returnType,
                ModelAndViewContainer container,
                NativeWebRequest request)
                throws Exception {
            bytes.handleReturnValue(returned, returnType, container, request);
        }

        @Override
        public boolean isAsyncReturnValue(@Nullable Object returned, MethodParameter returnType) {
            return returned instanceof ProblemEntity;
        }

        @Override
        public boolean supportsReturnType(MethodParameter returnType) {
            return returnType.getParameterType() == ProblemEntity.class;
        }
    }
}
