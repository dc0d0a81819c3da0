package dev.handled.internal.text;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.context.HierarchicalMessageSource;
import org.springframework.context.MessageSource;
import org.springframework.context.support.AbstractResourceBasedMessageSource;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.util.StringUtils;

/**
 * Reduces a client's locale to the nearest one that the JVM knows or that the application has messages for. Resource
 * bundles are cached by the requested locale, so a client that invents locales could otherwise fill the heap.
 */
final class KnownLocales {

    /**
     * A locale without messages, which falls back like any unknown language. {@code Locale.ROOT} would skip the
     * fallback to the system locale.
     */
    static final Locale NO_LANGUAGE = Locale.forLanguageTag("zxx");

    /** Keyed by the suffix of a bundle's name, such as {@code de_CH}. */
    private final Map<String, Locale> known = new HashMap<>();

    private final Set<String> endingsOfFiles = new TreeSet<>();
    private final Set<String> languagesWithFiles = new HashSet<>();

    /** It searches the class path. */
    KnownLocales(@Nullable MessageSource messages) {
        for (Locale locale : Locale.getAvailableLocales()) {
            known.put(ending(locale, locale.getScript()), locale.stripExtensions());
        }
        basenames(messages).forEach(this::addFilesOf);
    }

    List<Locale> withFiles() {
        return Stream.concat(
                        Stream.of(Locale.ROOT),
                        endingsOfFiles.stream().flatMap(ending -> Stream.ofNullable(known.get(ending))))
                .toList();
    }

    private static List<String> basenames(@Nullable MessageSource messages) {
        List<String> basenames = new ArrayList<>();
        for (MessageSource source = messages;
                source != null;
                source = source instanceof HierarchicalMessageSource child ? child.getParentMessageSource() : null) {
            if (source instanceof AbstractResourceBasedMessageSource bundles) {
                basenames.addAll(bundles.getBasenameSet());
            }
        }
        return basenames;
    }

    boolean hasFileFor(Locale locale) {
        return languagesWithFiles.contains(locale.getLanguage());
    }

    /** Only resource bundle sources are known to cache by locale, so any other message source gets the locale unchanged. */
    static UnaryOperator<Locale> reducer(@Nullable MessageSource messages, Supplier<KnownLocales> all) {
        if (basenames(messages).isEmpty()) {
            return UnaryOperator.identity();
        }
        Set<Locale> common = Set.copyOf(Arrays.asList(Locale.getAvailableLocales()));
        return asked -> common.contains(asked) ? asked : all.get().nearest(asked);
    }

    private void addFilesOf(String basename) {
        String location = basename.contains(":")
                ? basename.replace("classpath:", "classpath*:")
                : "classpath*:" + basename.replace('.', '/');
        int prefix = location.length() - Math.max(location.lastIndexOf('/'), location.lastIndexOf(':'));
        try {
            for (Resource file : new PathMatchingResourcePatternResolver().getResources(location + "_*.*")) {
                String ending = StringUtils.stripFilenameExtension(Objects.requireNonNull(file.getFilename()))
                        .substring(prefix);
                known.computeIfAbsent(ending, KnownLocales::parse);
                endingsOfFiles.add(ending);
                languagesWithFiles.add(ending.split("_", 2)[0]);
            }
        } catch (IOException | RuntimeException unlisted) {
            LogFactory.getLog(OnceOnlyWarnings.LOGGER)
                    .warn(
                            "Could not list " + location
                                    + ", so problems are translated only for locales that the JVM knows",
                            unlisted);
        }
    }

    private static @Nullable Locale parse(String ending) {
        try {
            return ending.matches("[a-z]+_[A-Z][a-z]{3}(_.*)?")
                    ? Locale.forLanguageTag(ending.replace('_', '-'))
                    : StringUtils.parseLocaleString(ending);
        } catch (IllegalArgumentException anotherBundle) {
            return null;
        }
    }

    /** Compares names instead of creating locales, because the JDK also caches every {@code Locale} that is created. */
    private Locale nearest(Locale asked) {
        for (String script : List.of(asked.getScript(), "")) {
            String ending = ending(asked, script);
            for (int end = ending.length(); end > 0; end = ending.lastIndexOf('_', end - 1)) {
                Locale found = known.get(ending.substring(0, end));
                if (found != null && found.getScript().equals(script)) {
                    return found;
                }
            }
        }
        return asked.getLanguage().isEmpty() ? Locale.ROOT : NO_LANGUAGE;
    }

    private static String ending(Locale locale, String script) {
        String ending = locale.getLanguage() + (script.isEmpty() ? "" : "_" + script) + "_" + locale.getCountry() + "_"
                + locale.getVariant();
        return StringUtils.trimTrailingCharacter(ending, '_');
    }
}
