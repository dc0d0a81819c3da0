package dev.handled.handles.input;

import dev.handled.Handle;
import dev.handled.internal.exception.CauseChain;
import dev.handled.internal.exception.ExceptionOrigins;
import dev.handled.internal.exception.StackFrames;
import dev.handled.internal.spring.ErrorResponseMessageCodes;
import dev.handled.internal.spring.InputErrors;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.property.Violation;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.ConversionNotSupportedException;
import org.springframework.beans.TypeMismatchException;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.core.MethodParameter;
import org.springframework.core.codec.DecodingException;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.client.ClientHttpResponse;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.validation.BindException;
import org.springframework.validation.Errors;
import org.springframework.web.bind.MethodArgumentNotValidException;
import org.springframework.web.bind.MissingMatrixVariableException;
import org.springframework.web.bind.MissingPathVariableException;
import org.springframework.web.bind.MissingRequestCookieException;
import org.springframework.web.bind.MissingRequestHeaderException;
import org.springframework.web.bind.MissingServletRequestParameterException;
import org.springframework.web.bind.support.WebExchangeBindException;
import org.springframework.web.method.annotation.HandlerMethodValidationException;
import org.springframework.web.method.annotation.MethodArgumentTypeMismatchException;
import org.springframework.web.multipart.MaxUploadSizeExceededException;
import org.springframework.web.multipart.MultipartException;
import org.springframework.web.multipart.support.MissingServletRequestPartException;
import org.springframework.web.server.MissingRequestValueException;
import org.springframework.web.server.ServerWebInputException;

/** Gives every failure to bind a request the same shape, on both web stacks. */
final class RequestBindingErrors implements Handle<Problem> {

    private final ViolationLocator inputs;
    private final ValidationErrors validation;

    private final boolean servlet;

    RequestBindingErrors(ViolationLocator inputs, ValidationErrors validation, boolean servlet) {
        this.inputs = inputs;
        this.validation = validation;

        this.servlet = servlet;
    }

    @Override
    public Optional<Problem> handle(Throwable error) {
        Problem problem = error instanceof ServerWebInputException input ? reactive(input) : other(error);
        boolean hasMessageCodes = error instanceof Errors || error instanceof HandlerMethodValidationException;
        return Optional.ofNullable(
                problem == null || hasMessageCodes || !problem.properties().contains(ErrorKind.INVALID_INPUT)
                        ? problem
                        : problem.with(ErrorResponseMessageCodes.keysOf(error)));
    }

    private @Nullable Problem other(Throwable error) {
        if (error instanceof HandlerMethodValidationException invalid) {
            return validation.ofMethod(invalid);
        }
        if (error instanceof MethodArgumentNotValidException invalid) {
            return validation.ofObject(invalid.getParameter(), invalid.getTarget(), invalid);
        }
        if (error instanceof BindException invalid && !ExceptionOrigins.isBeanCreation(error)) {
            return validation.ofObject(null, invalid.getTarget(), invalid);
        }
        if (error instanceof MethodArgumentTypeMismatchException mismatch) {
            return typeMismatch(mismatch.getParameter(), mismatch);
        }
        if (error instanceof TypeMismatchException && !(error instanceof ConversionNotSupportedException)) {
            // Row mappers and configuration binding throw this too. It is a client error only if it comes from a
            // DataBinder or the application threw it.
            boolean request = !ExceptionOrigins.isBeanCreation(error)
                    && (ExceptionOrigins.isDataBinder(error) || !ExceptionOrigins.isFramework(error));
            return request ? Problem.of(ErrorKind.INVALID_INPUT) : null;
        }
        if (error instanceof HttpMessageNotReadableException unread
                && !(messageOf(unread) instanceof ClientHttpResponse)) {
            return error.getCause() == null
                            && String.valueOf(error.getMessage()).startsWith("Required request body is missing")
                    ? missingBody()
                    : unreadable(error, partOf(unread));
        }
        if (error instanceof MultipartException
                && !(error instanceof MaxUploadSizeExceededException)
                && isClientsFault(error)) {
            return InvalidInput.of(Violation.pointer("", "malformed", "is not a well-formed multipart body"));
        }
        Violation missing = servlet ? Servlets.missing(error) : null;
        return missing != null ? InvalidInput.of(missing) : null;
    }

    private @Nullable Problem reactive(ServerWebInputException error) {
        MethodParameter parameter = error.getMethodParameter();
        if (error instanceof WebExchangeBindException invalid) {
            return validation.ofObject(parameter, invalid.getTarget(), invalid);
        }
        if (error instanceof MissingRequestValueException missing) {
            if (missing.getLabel().endsWith("attribute")) {
                return Problem.of(ErrorKind.INVALID_INPUT); // an attribute's name is internal to the server
            }
            return InvalidInput.of(required(
                    missing.getLabel().equals("header") ? Violation.In.HEADER : Violation.In.PARAMETER,
                    missing.getName()));
        }
        if (parameter != null && error.getCause() instanceof TypeMismatchException mismatch) {
            return typeMismatch(parameter, mismatch);
        }
        if ("No request body".equals(error.getReason())) {
            return missingBody();
        }
        return error.getCause() instanceof DecodingException
                ? unreadable(error, parameter != null ? ViolationLocator.partName(parameter) : null)
                : null;
    }

    private Problem typeMismatch(MethodParameter parameter, TypeMismatchException mismatch) {
        if (parameter.hasParameterAnnotation(Value.class)) {
            return Problem.of(ErrorKind.INTERNAL); // a @Value parameter is server configuration
        }
        Violation violation = inputs.violation(
                parameter, null, List.of(), InvalidInput.TYPE_MISMATCH, InvalidInput.TYPE_MISMATCH_TEXT);
        return InvalidInput.of(InputErrors.of(
                violation,
                Objects.requireNonNullElse(parameter.getParameterName(), violation.name()),
                mismatch.getValue()));
    }

    private static Problem unreadable(Throwable error, @Nullable String part) {
        Violation fault = UnreadableBodyErrors.in(error);
        JacksonReadError read = JacksonReadError.in(error);
        return InvalidInput.of(InputErrors.of(
                part != null ? ViolationLocator.inPart(part, fault) : fault,
                read != null ? read.rejectedValue() : null));
    }

    private static @Nullable HttpInputMessage messageOf(HttpMessageNotReadableException unread) {
        try {
            return unread.getHttpInputMessage();
        } catch (IllegalStateException madeWithoutOne) {
            return null;
        }
    }

    /**
     * Returns the name of the unreadable multipart part, from its {@code Content-Disposition}. The stack is checked
     * first, because a client may also send that header with an ordinary body.
     */
    private static @Nullable String partOf(HttpMessageNotReadableException unread) {
        HttpInputMessage message = messageOf(unread);
        if (message == null
                || !StackFrames.include(
                        unread,
                        "org.springframework.web.servlet.mvc.method.annotation.RequestPartMethodArgumentResolver")) {
            return null;
        }
        try {
            return message.getHeaders().getContentDisposition().getName();
        } catch (IllegalArgumentException unparsable) {
            return null;
        }
    }

    private static Problem missingBody() {
        return InvalidInput.of(required(Violation.In.BODY, ""));
    }

    /** Whether the body is malformed. {@code MultipartException} also reports a full or missing temporary directory. */
    private static boolean isClientsFault(Throwable multipart) {
        Throwable cause = CauseChain.next(multipart);
        return cause == null
                || CauseChain.any(
                        cause,
                        each -> each.getClass()
                                        .getSimpleName()
                                        .matches("MalformedStreamException|InvalidContentTypeException")
                                || String.valueOf(each.getMessage()).contains("multipart boundary"));
    }

    private static Violation required(Violation.In in, String name) {
        return new Violation(in, name, InvalidInput.REQUIRED, InvalidInput.REQUIRED_TEXT);
    }

    /** These extend {@code ServletException}, so this class is loaded only where that is present. */
    private static final class Servlets {

        static @Nullable Violation missing(Throwable error) {
            if (error instanceof MissingRequestHeaderException header) {
                return required(Violation.In.HEADER, header.getHeaderName());
            }
            String name = null;
            if (error instanceof MissingServletRequestParameterException parameter) {
                name = parameter.getParameterName();
            } else if (error instanceof MissingServletRequestPartException part) {
                name = part.getRequestPartName();
            } else if (error instanceof MissingRequestCookieException cookie) {
                name = cookie.getCookieName();
            } else if (error instanceof MissingMatrixVariableException variable) {
                name = variable.getVariableName();
            } else if (error instanceof MissingPathVariableException variable && variable.isMissingAfterConversion()) {
                name = variable.getVariableName();
            }
            return name != null ? required(Violation.In.PARAMETER, name) : null;
        }
    }
}
