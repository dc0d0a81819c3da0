package dev.handled.handles.input;

import dev.handled.internal.model.FailedRequest;
import dev.handled.property.Problem;
import dev.handled.property.Violation;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.core.codec.CodecException;
import org.springframework.http.HttpHeaders;
import org.springframework.http.codec.multipart.FilePart;
import org.springframework.http.codec.multipart.Part;
import org.springframework.http.codec.multipart.PartEvent;
import org.springframework.util.StringUtils;
import org.springframework.web.bind.annotation.RequestPart;
import org.springframework.web.method.HandlerMethod;

/** WebFlux does not check that an upload has the shape that the controller method declares, and fails later as if for a bug. */
final class UploadErrors {

    private UploadErrors() {}

    static @Nullable Problem in(Throwable error, FailedRequest request, ViolationLocator inputs) {
        boolean wrongPart = error instanceof ClassCastException
                || (error instanceof IllegalStateException && error.getCause() instanceof IllegalArgumentException);
        if (!(wrongPart || error.getClass() == CodecException.class)
                || !(request.handler() instanceof HandlerMethod method)) {
            return null;
        }
        boolean multipart = StringUtils.startsWithIgnoreCase(
                request.requestHeader(HttpHeaders.CONTENT_TYPE).orElse(""), "multipart/");
        for (MethodParameter parameter : method.getMethodParameters()) {
            ResolvableType declared = ResolvableType.forMethodParameter(parameter);
            Class<?> element = (declared.hasGenerics() ? declared.getGeneric() : declared).toClass();
            RequestPart part = parameter.getParameterAnnotation(RequestPart.class);
            if (!wrongPart && !multipart && (element == Part.class || element == PartEvent.class)) {
                return Problem.ofStatus(415);
            }
            if (wrongPart && multipart && element == FilePart.class && part != null) {
                String name = part.name().isEmpty() ? String.valueOf(parameter.getParameterName()) : part.name();
                if (request.fields().getOrDefault(name, List.of()).size()
                        > request.query().getOrDefault(name, List.of()).size()) {
                    return InvalidInput.of(inputs.texts().violation(Violation.In.PARAMETER, name, InputText.INVALID));
                }
            }
        }
        return null;
    }
}
