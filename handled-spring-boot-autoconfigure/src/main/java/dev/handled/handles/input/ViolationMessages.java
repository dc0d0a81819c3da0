package dev.handled.handles.input;

import dev.handled.internal.model.FailedRequest;
import dev.handled.internal.model.FailedRequestHolder;
import dev.handled.internal.text.MessageLookup;
import dev.handled.property.Violation;
import java.text.MessageFormat;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.TypeMismatchException;
import org.springframework.context.MessageSourceResolvable;
import org.springframework.context.i18n.LocaleContextHolder;
import org.springframework.context.support.DefaultMessageSourceResolvable;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.validation.DefaultMessageCodesResolver;
import org.springframework.validation.FieldError;
import org.springframework.validation.MessageCodesResolver;
import org.springframework.validation.ObjectError;

/**
 * Resolves the messages of one request's validation errors from the application's {@code MessageSource}, using Spring's
 * message codes.
 */
final class ViolationMessages {

    private static final MessageCodesResolver CODES = new DefaultMessageCodesResolver();

    private final MessageLookup messages;
    private final Supplier<Locale> locale;
    private final @Nullable FailedRequest request = FailedRequestHolder.request();
    private boolean translated;

    ViolationMessages(MessageLookup messages) {
        this.messages = messages;
        this.locale = SingletonSupplier.of(request != null ? request::locale : LocaleContextHolder::getLocale);
    }

    /** Returns the message of the most specific code that has one. */
    Optional<String> declared(MessageSourceResolvable error) {
        String[] codes = error.getCodes();
        return codes == null || messages.isEmpty()
                ? Optional.empty()
                : Arrays.stream(codes)
                        .flatMap(code -> find(code, error.getArguments()).stream())
                        .findFirst();
    }

    /** Returns one of the starter's own texts, or the application's message for it. */
    String text(InputText text, String... arguments) {
        return (messages.isEmpty() ? Optional.<String>empty() : find(text.key(), arguments))
                .orElseGet(() -> arguments.length == 0
                        ? text.english
                        : MessageFormat.format(text.english, (Object[]) arguments)
                                .replace("  ", " ")
                                .strip());
    }

    Violation violation(Violation.In in, String name, InputText text, String... arguments) {
        return new Violation(in, name, text.code, text(text, arguments));
    }

    /** Returns the message for a value of the wrong type, by the codes and the argument that Spring uses for a form's field. */
    String typeMismatch(String object, String field, @Nullable Class<?> type) {
        Object[] label = {new DefaultMessageSourceResolvable(new String[] {object + "." + field, field}, field)};
        return declared(new DefaultMessageSourceResolvable(
                        CODES.resolveMessageCodes(TypeMismatchException.ERROR_CODE, object, field, type), label))
                .orElseGet(() -> text(InputText.TYPE_MISMATCH));
    }

    private Optional<String> find(String key, Object @Nullable [] arguments) {
        return translated
                ? messages.find(key, arguments, locale)
                : messages.find(key, arguments, locale, this::noteTranslation);
    }

    private void noteTranslation(Locale language) {
        translated = true;
        if (request != null) {
            request.noteTranslation(language);
        }
    }

    String of(MessageSourceResolvable error) {
        return declared(error).orElseGet(() -> byDefault(error));
    }

    /**
     * Only a default message from {@code rejectValue} is a {@code MessageFormat} pattern. A constraint's message is
     * already interpolated, and may contain client input.
     */
    private String byDefault(MessageSourceResolvable error) {
        String text = error.getDefaultMessage();
        if (text == null) {
            return text(InputText.INVALID);
        }
        if (!translated && ConstraintAttributes.isTranslated(error, locale)) {
            noteTranslation(locale.get());
        }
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
