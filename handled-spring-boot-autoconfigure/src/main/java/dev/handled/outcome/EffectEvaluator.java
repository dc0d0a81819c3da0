package dev.handled.outcome;

import dev.handled.Explanation.Answer;
import dev.handled.Explanation.Link;
import dev.handled.internal.model.TraversalLimit;
import dev.handled.property.Effect;
import dev.handled.property.ErrorKind;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/** Finds the effect of one error. Unlike a text it shows through every wrapper, as no wrapper undoes a write. */
final class EffectEvaluator {

    /** What a link and all inside it say, from the safest to the least safe. */
    private enum Said {
        NONE,
        NOTHING,
        TIMED_OUT,
        UNKNOWN;

        boolean isStated() {
            return this == NONE || this == UNKNOWN;
        }
    }

    // Errors that share a cause share its link.
    private final IdentityHashMap<Link, Said> known = new IdentityHashMap<>(4);

    @Nullable
    Effect of(Link root) {
        return switch (said(root)) {
            case NONE -> Effect.NONE;
            case NOTHING -> null;
            case TIMED_OUT, UNKNOWN -> Effect.UNKNOWN;
        };
    }

    private Said said(Link link) {
        Said said = known.get(link);
        if (said == null) {
            said = weigh(link);
            known.put(link, said);
        }
        return said;
    }

    private Said weigh(Link link) {
        boolean timedOut = false;
        for (Answer answer : link.answers()) {
            for (Object property : SpringWebProperties.saidIn(answer)) {
                if (property instanceof TraversalLimit) {
                    return Said.UNKNOWN; // what was not seen may be anything
                }
                if (property instanceof Effect stated) {
                    return stated == Effect.NONE ? Said.NONE : Said.UNKNOWN;
                }
                int status = SpringWebProperties.of(property);
                timedOut |= property == ErrorKind.TIMEOUT || status == 504 || status == 408;
            }
        }
        Said members = link.members().isEmpty() ? Said.NOTHING : Said.NONE;
        for (Link member : link.members()) {
            Said next = said(member);
            members = next.compareTo(members) > 0 ? next : members;
        }
        if (members != Said.NOTHING) {
            return members == Said.NONE ? Said.NONE : Said.UNKNOWN;
        }
        for (Link inner : link.inner()) {
            Said inside = said(inner);
            if (inside.isStated()) {
                return inside;
            }
            timedOut |= inside == Said.TIMED_OUT;
        }
        return timedOut ? Said.TIMED_OUT : Said.NOTHING;
    }
}
