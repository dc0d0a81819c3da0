package dev.handled.handles.input;

import dev.handled.Handle;
import dev.handled.internal.exception.CauseChain;
import dev.handled.internal.exception.ExceptionOrigins;
import dev.handled.internal.exception.OptionalTypes;
import dev.handled.internal.exception.StackFrames;
import dev.handled.internal.model.FailedRequest;
import dev.handled.internal.model.FailedRequestHolder;
import dev.handled.internal.spring.ErrorResponseMessageCodes;
import dev.handled.internal.spring.InputErrors;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.property.Violation;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.ConversionNotSupportedException;
import org.springframework.beans.PropertyAccessorFactory;
import org.springframework.beans.TypeMismatchException;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.core.MethodParameter;
import org.springframework.core.codec.DecodingException;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.client.ClientHttpResponse;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.util.StringUtils;
import org.springframework.validation.BindException;
import org.springframework.validation.BindingResult;
import org.springframework.validation.Errors;
import org.springframework.web.bind.MethodArgumentNotValidException;
import org.springframework.web.bind.MissingMatrixVariableException;
import org.springframework.web.bind.MissingPathVariableException;
import org.springframework.web.bind.MissingRequestCookieException;
import org.springframework.web.bind.MissingRequestHeaderException;
import org.springframework.web.bind.MissingServletRequestParameterException;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.support.WebExchangeBindException;
import org.springframework.web.method.annotation.HandlerMethodValidationException;
import org.springframework.web.method.annotation.MethodArgumentTypeMismatchException;
import org.springframework.web.multipart.MaxUploadSizeExceededException;
import org.springframework.web.multipart.MultipartException;
import org.springframework.web.multipart.support.MissingServletRequestPartException;
import org.springframework.web.server.MissingRequestValueException;
import org.springframework.web.server.ServerErrorException;
import org.springframework.web.server.ServerWebInputException;

/** Gives every failure to bind a request the same shape, on both web stacks. */
final class RequestBindingErrors implements Handle<Problem> {

    private static final Predicate<Class<?>> DATA_REST =
            OptionalTypes.extending("org.springframework.data.rest.core.RepositoryConstraintViolationException");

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
            return InvalidInput.of(inputs.texts().violation(Violation.In.BODY, "", InputText.MALFORMED_MULTIPART));
        }
        if (error instanceof ServerErrorException fault && isConvertedToNull(fault)) {
            return problem(new MissingValue(Violation.In.PARAMETER, String.valueOf(fault.getReason()), true));
        }
        if (DATA_REST.test(error.getClass())
                && PropertyAccessorFactory.forBeanPropertyAccess(error).getPropertyValue("errors")
                        instanceof Errors errors) {
            return validation.ofObject(null, errors instanceof BindingResult bound ? bound.getTarget() : null, errors);
        }
        MissingValue missing = servlet ? Servlets.missing(error) : null;
        return missing != null ? problem(missing) : null;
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
            return problem(new MissingValue(
                    missing.getLabel().equals("header") ? Violation.In.HEADER : Violation.In.PARAMETER,
                    missing.getName(),
                    missing.getLabel().startsWith("path")));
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

    /** WebFlux throws the same for a path variable that a converter turned into null as for one that the route lacks. */
    private static boolean isConvertedToNull(ServerErrorException error) {
        FailedRequest request = FailedRequestHolder.request();
        MethodParameter parameter = error.getMethodParameter();
        return request != null
                && parameter != null
                && parameter.hasParameterAnnotation(PathVariable.class)
                && error.getCause() == null
                && request.route()
                        .filter(route -> route.contains("{" + error.getReason() + "}")
                                || route.contains("{" + error.getReason() + ":"))
                        .isPresent();
    }

    private Problem typeMismatch(MethodParameter parameter, TypeMismatchException mismatch) {
        if (parameter.hasParameterAnnotation(Value.class)) {
            return Problem.of(ErrorKind.INTERNAL); // a @Value parameter is server configuration
        }
        String field = Objects.requireNonNullElse(parameter.getParameterName(), "");
        Violation violation = inputs.violation(
                parameter,
                null,
                List.of(),
                InputText.TYPE_MISMATCH.code,
                inputs.texts().typeMismatch("", field, mismatch.getRequiredType()));
        return InvalidInput.of(InputErrors.with(
                InputErrors.of(violation, field.isEmpty() ? violation.name() : field, mismatch.getValue()),
                ExpectedValues.of(mismatch)));
    }

    private Problem unreadable(Throwable error, @Nullable String part) {
        return InvalidInput.of(new UnreadableBodyErrors(inputs).in(error, part));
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

    private Problem missingBody() {
        return problem(new MissingValue(Violation.In.BODY, "", false));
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

    /** Spring also calls a value missing where a converter has turned it into null. */
    private Problem problem(MissingValue missing) {
        return InvalidInput.of(inputs.texts()
                .violation(missing.in(), missing.name(), missing.wasSent() ? InputText.INVALID : InputText.REQUIRED));
    }

    private record MissingValue(Violation.In in, String name, boolean inPath) {

        boolean wasSent() {
            FailedRequest request = FailedRequestHolder.request();
            if (inPath || request == null || in == Violation.In.BODY) {
                return inPath;
            }
            return (in == Violation.In.HEADER
                            ? request.requestHeader(name).stream()
                            : request.query().getOrDefault(name, List.of()).stream())
                    .anyMatch(StringUtils::hasText);
        }
    }

    /** These extend {@code ServletException}, so this class is loaded only where that is present. */
    private static final class Servlets {

        static @Nullable MissingValue missing(Throwable error) {
            if (error instanceof MissingRequestHeaderException header) {
                return new MissingValue(Violation.In.HEADER, header.getHeaderName(), false);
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
            return name != null
                    ? new MissingValue(Violation.In.PARAMETER, name, error instanceof MissingPathVariableException)
                    : null;
        }
    }
}
