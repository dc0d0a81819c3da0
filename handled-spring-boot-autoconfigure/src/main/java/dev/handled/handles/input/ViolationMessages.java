package dev.handled.handles.input;

import dev.handled.internal.model.FailedRequest;
import dev.handled.internal.model.FailedRequestHolder;
import dev.handled.internal.text.MessageLookup;
import java.text.MessageFormat;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.springframework.context.MessageSourceResolvable;
import org.springframework.context.i18n.LocaleContextHolder;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.validation.FieldError;
import org.springframework.validation.ObjectError;

/**
 * Resolves the messages of one request's validation errors from the application's {@code MessageSource}, using Spring's
 * message codes.
 */
final class ViolationMessages {

    private final MessageLookup messages;
    private final Supplier<Locale> locale;

    ViolationMessages(MessageLookup messages) {
        FailedRequest request = FailedRequestHolder.request();
        this.messages = messages;
        this.locale = SingletonSupplier.of(request != null ? request::locale : LocaleContextHolder::getLocale);
    }

    /** Returns the message of the most specific code that has one. */
    Optional<String> declared(MessageSourceResolvable error) {
        String[] codes = error.getCodes();
        return codes == null || messages.isEmpty()
                ? Optional.empty()
                : Arrays.stream(codes)
                        .flatMap(code -> messages.find(code, error.getArguments(), locale).stream())
                        .findFirst();
    }

    String of(MessageSourceResolvable error) {
        return declared(error).orElseGet(() -> byDefault(error));
    }

    /**
     * Only a default message from {@code rejectValue} is a {@code MessageFormat} pattern. A constraint's message is
     * already interpolated, and may contain client input.
     */
    private String byDefault(MessageSourceResolvable error) {
        String text = Objects.requireNonNullElse(error.getDefaultMessage(), InvalidInput.INVALID_TEXT);
        Object[] arguments = error.getArguments();
        if (arguments == null
                || arguments.length == 0
                || !text.contains("{")
                || (error.getClass() != FieldError.class && error.getClass() != ObjectError.class)) {
            return text;
        }
        try {
            return new MessageFormat(text, locale.get())
                    .format(Arrays.stream(arguments)
                            .map(argument -> argument instanceof MessageSourceResolvable label ? of(label) : argument)
                            .toArray());
        } catch (IllegalArgumentException noFormat) {
            return text;
        }
    }
}
