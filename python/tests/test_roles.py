import hyperlens


def test_planted_roles_come_back_as_a_column_and_in_an_explanation():
    seen = hyperlens.generate(400, unlike=1.0, temperature=0.3)
    study = hyperlens.Study(seen, preset="fast")
    roles = study.embed().set_index("node").role
    assert (roles[seen.source].to_numpy() != roles[seen.target].to_numpy()).mean() > 0.95
    source, target = seen.source[0], seen.target[0]
    assert study.explain(source, target, method="distance").roles == [roles[source], roles[target]]
    assert set(hyperlens.embed(seen, preset="fast", roles=1).role) == {1}
