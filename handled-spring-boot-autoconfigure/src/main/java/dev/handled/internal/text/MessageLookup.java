package dev.handled.internal.text;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.context.MessageSource;
import org.springframework.context.support.AbstractApplicationContext;
import org.springframework.context.support.DelegatingMessageSource;
import org.springframework.util.function.SingletonSupplier;

/**
 * Looks up the application's messages, tolerating missing keys and limiting which client locales reach the
 * {@code MessageSource}.
 */
public final class MessageLookup {

    private final @Nullable MessageSource source;
    private final UnaryOperator<Locale> nearest;
    private final Supplier<KnownLocales> known;
    private final OnceOnlyWarnings warnings = new OnceOnlyWarnings();

    public MessageLookup(BeanFactory beans) {
        String name = AbstractApplicationContext.MESSAGE_SOURCE_BEAN_NAME;
        MessageSource bean = beans.containsBean(name) ? beans.getBean(name, MessageSource.class) : null;
        this.source =
                bean instanceof DelegatingMessageSource empty && empty.getParentMessageSource() == null ? null : bean;
        this.known = SingletonSupplier.of(() -> new KnownLocales(source));
        this.nearest = KnownLocales.reducer(source, known);
    }

    /** Whether the application has no messages, in which case callers can skip parsing {@code Accept-Language}. */
    public boolean isEmpty() {
        return source == null;
    }

    /** Returns the root locale, and then each locale that has a message file. It searches the class path. */
    public List<Locale> locales() {
        return source == null ? List.of() : known.get().withFiles();
    }

    /** Like {@link #find}, but also tells the language if the text is a translation and not the default. */
    public Optional<String> find(
            String key, Object @Nullable [] arguments, Supplier<Locale> locale, Consumer<Locale> translatedTo) {
        Optional<String> text = find(key, arguments, locale);
        // A language without messages falls back to that of the server, so for that one only its file can tell.
        if (text.isPresent()
                && (locale.get().getLanguage().equals(Locale.getDefault().getLanguage())
                        ? known.get().hasFileFor(locale.get())
                        : !text.equals(find(key, arguments, () -> KnownLocales.NO_LANGUAGE)))) {
            translatedTo.accept(locale.get());
        }
        return text;
    }

    public Optional<String> find(String key, Object @Nullable [] arguments, Supplier<Locale> locale) {
        try {
            String text = source != null ? source.getMessage(key, arguments, null, nearest.apply(locale.get())) : null;
            // With use-code-as-default-message, a missing message comes back as its key.
            return Optional.ofNullable(text).filter(found -> !found.equals(key));
        } catch (RuntimeException fault) {
            warnings.once("The message \"" + TextSanitizer.oneLine(key) + "\" could not be resolved", fault);
            return Optional.empty();
        }
    }
}
