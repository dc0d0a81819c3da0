package dev.handled.internal.catalog;

import dev.handled.Handleable;
import dev.handled.catalog.ProblemCatalog;
import dev.handled.internal.text.MessageLookup;
import dev.handled.internal.text.MessagePlaceholders;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.BeanFactory;

/** Warns at start-up of a translation that has a placeholder which its problem cannot fill. */
final class TranslationCheck {

    private TranslationCheck() {}

    static void run(List<DefaultProblemType<?>> declared, BeanFactory beans) {
        Map<String, List<DefaultProblemType<?>>> byCode = declared.stream()
                .filter(each -> each.declaredCode().isPresent())
                .collect(Collectors.groupingBy(each -> each.code(), TreeMap::new, Collectors.toList()));
        if (byCode.isEmpty()) {
            return;
        }
        MessageLookup messages = new MessageLookup(beans);
        List<Locale> locales = messages.locales();
        byCode.forEach((code, same) -> {
            if (same.stream().allMatch(TranslationCheck::hasKnownValues)) {
                Stream.concat(
                                Stream.of("handled.title." + code, "handled.detail." + code),
                                same.stream()
                                        .flatMap(each -> each.messageKey().stream())
                                        .distinct())
                        .forEach(key -> check(key, same, messages, locales));
            }
        });
    }

    /** A {@code Handleable} or a called service may add fields of its own, and arguments are known only by the placeholders of the declared message. */
    private static boolean hasKnownValues(DefaultProblemType<?> declared) {
        return !Handleable.class.isAssignableFrom(declared.errorType())
                && !declared.isRelayed()
                && (!declared.takesArguments() || declared.message().isPresent());
    }

    private static void check(
            String key, List<DefaultProblemType<?>> same, MessageLookup messages, List<Locale> locales) {
        Set<String> known = new TreeSet<>();
        for (DefaultProblemType<?> declared : same) {
            known.addAll(declared.memberNames());
            if (declared.takesArguments()) {
                known.addAll(
                        MessagePlaceholders.namesAndIndexesIn(declared.message().orElseThrow()));
            }
        }
        Set<String> seen = new HashSet<>(); // a locale without the key falls back to an earlier one's text
        for (Locale locale : locales) {
            messages.find(key, null, () -> locale).filter(seen::add).stream()
                    .flatMap(text -> MessagePlaceholders.namesAndIndexesIn(text).stream())
                    .filter(name -> !known.contains(name))
                    .findFirst()
                    .ifPresent(name -> LogFactory.getLog(ProblemCatalog.class)
                            .warn("The message \"" + key + "\""
                                    + (locale.equals(Locale.ROOT) ? "" : " (" + locale + ")") + " has the placeholder {"
                                    + name
                                    + "}, which its problem does not declare, so a client would see the braces. "
                                    + (known.isEmpty()
                                            ? "Remove it, or add that field to the problem."
                                            : "Use {" + String.join("}, {", known) + "}.")));
        }
    }
}
