from tests.lives.machine import Run


def test_whole_lives_agree_with_the_model():
    turns = Run(seed=1, lives=120).play().turns
    assert turns["lives"] == 120
    rarest = ("defective meter", "intervals stop", "scheme changed", "reconnection", "withdrawn reading")
    outcomes = ("bounced payment", "supplementary bill", "bill cancelled or moved", "surcharge checked to the rupee")
    assert [turn for turn in rarest + outcomes if not turns[turn]] == []
