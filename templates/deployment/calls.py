"""What most of the deployment workbook's calls have in common."""

from templates.layout.results import Call

FLEET = "flying_list,aircraft_sent,aircraft_needed"
BY_GOAL = 'kit_budget=""'


def of_kit(function: str, kit: str = "kit_used") -> Call:
    """A call about these quantities. It is not made while there is no kit."""
    return Call(f"{function}(parts_used,{FLEET},{kit},scenario)", needs="has_kit")


def best(for_goal: str, for_budget: str, needs: str) -> Call:
    """The first function while the budget is blank, and else the second."""
    return Call(
        f"{for_goal}(parts_used,{FLEET},confidence_goal,scenario)",
        BY_GOAL,
        f"{for_budget}(parts_used,{FLEET},kit_budget,scenario)",
        needs=needs,
    )
