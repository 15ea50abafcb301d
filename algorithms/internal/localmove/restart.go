package localmove

// RunFrom is like Run, but improves a given partition. Nodes with the same part
// move as one. Each part starts in the community of its members, who must all
// have the same. Both kinds of label are below the number of nodes.
func (e *Engine) RunFrom(part, community []int32) ([]int32, error) {
	if err := e.moveParts(part, community); err != nil {
		e.pool.Stop()
		return nil, err
	}
	return e.Run()
}

// moveParts does the first level of RunFrom, and leaves a node for each community.
func (e *Engine) moveParts(part, community []int32) error {
	e.reserveLabels()
	e.join(part)
	if err := e.mergeCommunities(); err != nil {
		return err
	}
	communityOfPart := make([]int32, e.nodes())
	for v, p := range e.Labels {
		communityOfPart[p] = community[v]
	}
	e.join(communityOfPart)
	if _, err := e.moveNodes(); err != nil {
		return err
	}
	return e.mergeCommunities()
}

// join makes a community of the nodes of each label. It moves each node to the
// first of its label, so that the rule learns of it as of any other move.
func (e *Engine) join(labels []int32) {
	e.reset()
	e.shortTotal = e.shortTotal[:0]
	first := make([]int32, len(e.Labels)) // one more than the first node of each label
	var ignored progress
	for v := range int32(len(labels)) {
		if first[labels[v]] == 0 {
			first[labels[v]] = v + 1
		} else {
			e.apply(Move{Node: v, From: v, To: first[labels[v]] - 1}, e.strength[v], &ignored)
		}
	}
}

// mergeCommunities makes each community one node, unless each is one already.
func (e *Engine) mergeCommunities() error {
	e.groups.Gather(e.Community, len(e.Total))
	if e.groups.Len() == e.nodes() {
		return nil
	}
	return e.mergeGroups()
}
