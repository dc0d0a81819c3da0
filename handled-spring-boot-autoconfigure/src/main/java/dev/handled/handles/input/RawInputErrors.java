package dev.handled.handles.input;

import dev.handled.Handle;
import dev.handled.Result;
import dev.handled.internal.exception.OptionalTypes;
import dev.handled.internal.exception.StackFrames;
import dev.handled.internal.model.FailedRequest;
import dev.handled.internal.model.FailedRequestHolder;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.property.Violation;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.codec.DecodingException;
import org.springframework.core.io.buffer.DataBufferLimitException;
import org.springframework.http.HttpHeaders;
import org.springframework.http.InvalidMediaTypeException;
import org.springframework.util.StringUtils;

/** Maps the general exceptions with which Spring rejects a body or a header that it has been asked to read, outside any binding. */
final class RawInputErrors implements Handle<Problem> {

    private static final String LOCALES = "org.springframework.web.servlet.i18n.";
    private static final Predicate<Class<?>> UNSUPPORTED_TYPE =
            OptionalTypes.extending("org.springframework.web.reactive.function.UnsupportedMediaTypeException");

    private final ViolationLocator inputs;

    RawInputErrors(ViolationLocator inputs) {
        this.inputs = inputs;
    }

    @Override
    public Optional<Problem> handle(Throwable error) {
        FailedRequest request = FailedRequestHolder.request();
        return Optional.ofNullable(request != null ? problem(error, request) : null);
    }

    private @Nullable Problem problem(Throwable error, FailedRequest request) {
        if (error instanceof InvalidMediaTypeException invalid) {
            return inHeader(invalid, request);
        }
        if (error instanceof DataBufferLimitException || UNSUPPORTED_TYPE.test(error.getClass())) {
            return request.isAboutItsBody(error)
                    ? Problem.of(error instanceof DataBufferLimitException ? 413 : 415)
                    : null;
        }
        if ((error instanceof DecodingException || error instanceof IllegalArgumentException)
                && request.isAboutItsBody(error)) {
            return InvalidInput.of(new UnreadableBodyErrors(inputs).in(error, null));
        }
        if (error instanceof IllegalStateException && StackFrames.madeBy(error, LOCALES + "CookieLocaleResolver")) {
            return invalid(Violation.In.HEADER, HttpHeaders.COOKIE);
        }
        return error instanceof IllegalArgumentException && isFromLocaleParameter(error)
                ? inLocaleParameter(request)
                : UploadErrors.in(error, request, inputs);
    }

    /** A called service's response, or the application's own text, can be malformed too, so the value must be the request's. */
    private @Nullable Problem inHeader(InvalidMediaTypeException error, FailedRequest request) {
        return Stream.of(HttpHeaders.CONTENT_TYPE, HttpHeaders.ACCEPT)
                .filter(name -> request.requestHeader(name)
                        .filter(sent -> sent.equals(error.getMediaType())
                                || Stream.of(StringUtils.tokenizeToStringArray(sent, ","))
                                        .anyMatch(error.getMediaType()::equals))
                        .isPresent())
                .findFirst()
                .map(name -> invalid(Violation.In.HEADER, name))
                .orElse(null);
    }

    private static boolean isFromLocaleParameter(Throwable error) {
        return StackFrames.maker(error, StringUtils.class.getName()::equals)
                .filter((LOCALES + "LocaleChangeInterceptor")::equals)
                .isPresent();
    }

    /** The exception does not name the parameter, so it is named only if no other could be meant. */
    private Problem inLocaleParameter(FailedRequest request) {
        List<String> names = request.query().entrySet().stream()
                .filter(parameter -> Result.of(() -> Optional.ofNullable(
                                StringUtils.parseLocale(parameter.getValue().get(0))))
                        .isErr())
                .map(Map.Entry::getKey)
                .toList();
        return names.size() == 1 ? invalid(Violation.In.PARAMETER, names.get(0)) : Problem.of(ErrorKind.INVALID_INPUT);
    }

    private Problem invalid(Violation.In in, String name) {
        return InvalidInput.of(inputs.texts().violation(in, name, InputText.INVALID));
    }
}
