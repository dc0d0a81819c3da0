package dev.handled.internal.spring;

import org.jspecify.annotations.Nullable;
import org.springframework.beans.TypeMismatchException;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.ProblemDetail;
import org.springframework.web.ErrorResponse;

/**
 * A copy of the type, title and message codes of an {@link ErrorResponse}. The original is usually an exception, and as
 * a property it would be traversed like an exception in the cause chain.
 */
public final class ErrorResponseMessageCodes implements ErrorResponse {

    private final ProblemDetail body;
    private final String typeKey;
    private final String titleKey;
    private final String detailKey;
    private final Object @Nullable [] arguments;

    ErrorResponseMessageCodes(ProblemDetail body, ErrorResponse keys, String detailKey, Object @Nullable [] arguments) {
        this.body = body;
        this.typeKey = keys.getTypeMessageCode();
        this.titleKey = keys.getTitleMessageCode();
        this.detailKey = detailKey;
        this.arguments = arguments;
    }

    /** Copies only the message codes, so that none of Spring's default texts is sent. */
    public static ErrorResponseMessageCodes keysOf(ErrorResponse response, Object @Nullable [] arguments) {
        return new ErrorResponseMessageCodes(
                ProblemDetail.forStatus(response.getStatusCode()),
                response,
                response.getDetailMessageCode(),
                arguments);
    }

    /**
     * Copies the message codes that Spring uses for a request error, whether or not the error implements
     * {@link ErrorResponse}.
     */
    public static ErrorResponseMessageCodes keysOf(Throwable error) {
        if (error instanceof ErrorResponse response) {
            return keysOf(response, response.getDetailMessageArguments());
        }
        ErrorResponse.Builder keys = ErrorResponse.builder(error, ProblemDetail.forStatus(400));
        if (error instanceof TypeMismatchException mismatch) {
            String key = ErrorResponse.getDefaultDetailMessageCode(TypeMismatchException.class, null);
            Class<?> type = mismatch.getRequiredType();
            // Spring's second argument is the rejected value, so it is left empty.
            return keysOf(keys.detailMessageCode(key).build(), new Object[] {
                String.valueOf(mismatch.getPropertyName()), "", type != null ? type.getSimpleName() : ""
            });
        }
        return keysOf(keys.build(), null);
    }

    @Override
    public HttpStatusCode getStatusCode() {
        return HttpStatusCode.valueOf(body.getStatus());
    }

    @Override
    public ProblemDetail getBody() {
        return body;
    }

    @Override
    public String getTypeMessageCode() {
        return typeKey;
    }

    @Override
    public String getTitleMessageCode() {
        return titleKey;
    }

    @Override
    public String getDetailMessageCode() {
        return detailKey;
    }

    @Override
    public Object @Nullable [] getDetailMessageArguments() {
        return arguments;
    }

    @Override
    public String toString() {
        return "MessageCodes[" + detailKey + "]";
    }
}
