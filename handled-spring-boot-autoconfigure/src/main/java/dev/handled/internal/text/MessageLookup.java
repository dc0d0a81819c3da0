package dev.handled.internal.text;

import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.context.MessageSource;
import org.springframework.context.support.AbstractApplicationContext;
import org.springframework.context.support.DelegatingMessageSource;

/**
 * Looks up the application's messages, tolerating missing keys and limiting which client locales reach the
 * {@code MessageSource}.
 */
public final class MessageLookup {

    private final @Nullable MessageSource source;
    private final UnaryOperator<Locale> nearest;
    private final OnceOnlyWarnings warnings = new OnceOnlyWarnings();

    public MessageLookup(BeanFactory beans) {
        String name = AbstractApplicationContext.MESSAGE_SOURCE_BEAN_NAME;
        MessageSource bean = beans.containsBean(name) ? beans.getBean(name, MessageSource.class) : null;
        this.source =
                bean instanceof DelegatingMessageSource empty && empty.getParentMessageSource() == null ? null : bean;
        this.nearest = KnownLocales.of(source);
    }

    /** Whether the application has no messages, in which case callers can skip parsing {@code Accept-Language}. */
    public boolean isEmpty() {
        return source == null;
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
