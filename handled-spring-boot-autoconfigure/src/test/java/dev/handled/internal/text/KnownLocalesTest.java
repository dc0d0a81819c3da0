package dev.handled.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.testing.App;
import dev.handled.testing.Failures;
import dev.handled.testing.Stack;
import java.util.Locale;
import java.util.ResourceBundle;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.context.MessageSource;
import org.springframework.context.annotation.Bean;
import org.springframework.context.support.ResourceBundleMessageSource;

/** A message source remembers each locale that it is asked about, so clients must not be able to make up new ones. */
class KnownLocalesTest {

    private static final Set<Locale> ASKED = ConcurrentHashMap.newKeySet();

    static class Messages {
        @Bean
        MessageSource messageSource() {
            ResourceBundleMessageSource source = new ResourceBundleMessageSource() {
                @Override
                protected ResourceBundle getResourceBundle(String basename, Locale locale) {
                    ASKED.add(locale);
                    return super.getResourceBundle(basename, locale);
                }
            };
            source.setBasename("i18n.messages");
            source.setFallbackToSystemLocale(false);
            return source;
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "NETTY"})
    void madeUpLocalesComeDownToKnownOnesAndTranslationsStay(Stack stack) {
        ASKED.clear();
        try (App app = App.start(stack, Failures.class, Messages.class)) {
            for (int i = 0; i < 30; i++) {
                assertThat(title(app, "de-CH-var" + (100 + i))).isEqualTo("Bestellung fehlt");
                assertThat(title(app, "de-x-p" + i)).isEqualTo("Bestellung fehlt");
                assertThat(title(app, "qq-" + (100 + i))).isEqualTo("Not Found");
            }
            assertThat(ASKED).hasSize(3);
            assertThat(title(app, "de-AT-tirol")).isEqualTo("Bestellung isch weg");
            assertThat(title(app, "de-AT-tirol-x-y")).isEqualTo("Bestellung isch weg");
        }
    }

    private static String title(App app, String language) {
        return app.get("/controller/missing", "Accept-Language", language)
                .json()
                .path("title")
                .asString();
    }
}
