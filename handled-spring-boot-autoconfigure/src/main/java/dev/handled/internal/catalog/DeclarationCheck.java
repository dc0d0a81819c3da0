package dev.handled.internal.catalog;

import dev.handled.Handleable;
import dev.handled.catalog.ProblemCatalog;
import dev.handled.internal.model.ErrorStatuses;
import dev.handled.internal.model.InvalidConfigurationException;
import dev.handled.internal.text.MessagePlaceholders;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.StringUtils;

/** Finds, at start-up, the declarations that contradict each other or cannot work. */
final class DeclarationCheck {

    private static final Log LOG = LogFactory.getLog(ProblemCatalog.class);

    /** A doubled apostrophe, or an index with a format. */
    private static final Pattern MESSAGE_FORMAT = Pattern.compile("''|\\{\\d+,");

    private DeclarationCheck() {}

    /** The shared declarations are those of packs and other jars. The application cannot change them, so their conflicts only cause warnings. */
    static void run(
            Declarations configured, List<DefaultProblemType<?>> annotated, List<DefaultProblemType<?>> shared) {
        checkCodes(
                Stream.of(configured.own(), annotated.stream(), shared.stream())
                        .flatMap(Function.identity())
                        .filter(each ->
                                each.status() != 0 && each.declaredCode().isPresent())
                        .toList(),
                shared);
        annotated.forEach(DeclarationCheck::checkOtherStatuses);
        for (DefaultProblemType<?> declared : annotated) {
            if (declared.status() == 500
                    && !getsAStatusElsewhere(declared.errorType(), configured)
                    && !WrittenKinds.isWritten(declared)) {
                LOG.warn(
                        declared.origin()
                                + " has neither a kind nor a status, so it is a 500. Add one, or write kind = ErrorKind.INTERNAL if that is meant.");
            }
        }
        configured.enums().forEach(DeclarationCheck::checkPlaceholders);
    }

    private static boolean getsAStatusElsewhere(Class<?> type, Declarations configured) {
        return Handleable.class.isAssignableFrom(type)
                || configured.byType().stream().anyMatch(each -> each.status() != 0 && each.covers(type));
    }

    private static void checkCodes(List<DefaultProblemType<?>> coded, List<DefaultProblemType<?>> shared) {
        Map<String, DefaultProblemType<?>> byCode = new HashMap<>();
        if (!coded.isEmpty()) {
            BuiltInCodes.all().forEach(builtIn -> byCode.put(builtIn.code(), builtIn));
        }
        for (DefaultProblemType<?> declared : coded) {
            DefaultProblemType<?> earlier = byCode.putIfAbsent(declared.code(), declared);
            if (earlier != null && earlier.status() != declared.status()) {
                reportConflict(declared, earlier, shared.contains(declared));
            }
        }
    }

    /** Rejects a code that has two statuses. An existing enum, whose codes clients already know, and a bare mapping only get a warning. */
    private static void reportConflict(DefaultProblemType<?> declared, DefaultProblemType<?> earlier, boolean shared) {
        InvalidConfigurationException mistake = new InvalidConfigurationException(
                declared.origin() + " gives the code '" + declared.code() + "' the status " + declared.status()
                        + ", but " + StringUtils.uncapitalize(earlier.origin()) + " gives it " + earlier.status() + ".",
                "Give one of them another code, or both the same status.");
        if (!shared && (!isTolerated(declared) || !(isTolerated(earlier) || earlier.errorType() == Throwable.class))) {
            throw mistake;
        }
        LOG.warn(mistake.getMessage());
    }

    private static boolean isTolerated(DefaultProblemType<?> declared) {
        return declared.isOfAnEnumBean()
                || (declared.isMapping()
                        && declared.title().isEmpty()
                        && declared.description().isEmpty()
                        && declared.memberNames().isEmpty());
    }

    private static void checkOtherStatuses(DefaultProblemType<?> declared) {
        String has = declared.origin() + " has the status " + declared.status() + ", but ";
        MergedAnnotations.from(declared.errorType(), MergedAnnotations.SearchStrategy.TYPE_HIERARCHY)
                .get("org.springframework.web.bind.annotation.ResponseStatus")
                .getValue("code")
                .map(status -> ErrorStatuses.numberOf((Serializable) status))
                .filter(status -> status != declared.status())
                .ifPresent(status -> LOG.warn(has + "its @ResponseStatus has " + status
                        + ", which is ignored. Remove one of them, or write @AsProblem(status = " + status + ")."));
        Set<Integer> own = OwnStatuses.of(declared);
        own.remove(declared.status());
        if (!own.isEmpty()) {
            LOG.warn(
                    has + "the error is a Handleable that names "
                            + StringUtils.collectionToDelimitedString(own, " and ")
                            + ". Its own properties decide the response, so the catalogue and the OpenAPI document may disagree with it. Declare the status in one place.");
        }
    }

    private static void checkPlaceholders(DefaultProblemEnum<?, ?> declared) {
        if (declared.exposesMessage()) {
            return;
        }
        if (declared.hasArguments()) {
            warnOfFirst(
                    declared,
                    MESSAGE_FORMAT.asPredicate(),
                    " has a message that is written as a MessageFormat, but doubled apostrophes are sent as they are, and formats are ignored. Write plain text with {0}, or format the message in the exception and call exposeMessage().");
        } else {
            warnOfFirst(
                    declared,
                    MessagePlaceholders::areIn,
                    " has a placeholder in its message, which nothing fills. Call arguments(..) or exposeMessage().");
        }
    }

    private static void warnOfFirst(DefaultProblemEnum<?, ?> declared, Predicate<String> message, String warning) {
        declared.declared().stream()
                .filter(constant -> constant.message().filter(message).isPresent())
                .findFirst()
                .ifPresent(constant -> LOG.warn(constant.origin() + warning));
    }
}
